import path from 'node:path';
import {
  code,
  contains,
  definePlugin,
  holds,
  isAggregate,
  isFunction,
  join,
  type Code,
  type Context,
  type Editor,
  type FunctionDeclaration,
  type FunctionType,
  type Node,
  type Parameter,
} from 'dmeta';

const NAMES = ['opApply', 'opApplyReverse'];

/** The only parameter of an `opApply`, and its type as it is written out. */
interface Body {
  readonly parameter: Parameter;
  readonly type: FunctionType;
}

export default definePlugin({
  name: 'bool-opapply',
  description: 'Lets `foreach` use a `void opApply` whose delegate returns `true` to stop',
  page: path.join(__dirname, 'README.md'),
  words: NAMES,
  siteWords: NAMES,
  // The method parses as plain D, and only a `foreach` rejects it.
  syntax: {},
  visitor: {
    FunctionDeclaration(method, context) {
      if (!NAMES.includes(method.name.text) || !is(method.returnType, 'void', context)) return;
      const body = bodyOf(method, context);
      if (!body || !is(body.type.returnType, 'bool', context)) return;
      if (!isMember(method, context) || hasTwin(method, body, context)) return;
      const obstacle = useThatOverloadBreaks(method.name.text, context);
      if (obstacle) return context.skip(method.name, obstacle);
      context.rewrite(method.name, `add the \`${method.name.text}\` that \`foreach\` calls`, (edit) => {
        // `foreach` can't choose by the delegate's result, but it passes over a method with two parameters.
        edit.insertAfter(body.parameter, `, typeof(null) ${edit.freshName('notForForeach')} = null`);
        edit.insertAfter(
          method,
          code`${method.body ? '\n\n' : edit.startsLine(method) ? '\n' : ' '}${adapter(method, body, context, edit)}`,
        );
      });
    },
  },
});

function is(type: Node | null, name: string, { names }: Context): boolean {
  const meaning = type && names.meaningOf(type);
  return meaning?.kind === 'type' && meaning.type.kind === 'fundamental' && meaning.type.name === name;
}

function bodyOf({ parameters }: FunctionDeclaration, { file, names }: Context): Body | undefined {
  const [parameter, other] = parameters.items;
  if (other || parameter?.kind !== 'Parameter' || parameter.isVariadic || parameter.default) return undefined;
  let type: Node | null = parameter.type;
  const [alias, alternative] = (type?.kind === 'Identifier' && names.definitionsOf(type)) || [];
  // An alias's text has the same meaning at the method only if the method is in the alias's scope.
  if (alias?.node.kind === 'AliasBinding' && !alternative && alias.file === file)
    type = contains(file.parentOf(file.parentOf(alias.node)!)!, parameter) ? alias.node.value : null;
  if (type?.kind !== 'FunctionType' || type.keyword !== 'delegate') return undefined;
  const isPlain = type.parameters.items.every((item) => item.kind === 'Parameter' && item.type && !item.isVariadic);
  return isPlain ? { parameter, type } : undefined;
}

/** Valid D that needs the method to keep its type, and to have no overload. */
function useThatOverloadBreaks(name: string, context: Context): string | undefined {
  for (const { file } of context.filesWith(name)) {
    const breaks = (node: Node) =>
      node.kind === 'UnaryExpression'
        ? node.operator === '&' && new RegExp(`\\b${name}$`).test(file.textOf(node))
        : node.kind === 'StringLiteral' &&
          !node.code &&
          new RegExp(`\\boverride\\b[^;{]*\\b${name}\\b`).test(node.text);
    if (holds(file.tree, breaks))
      return `module ${file.moduleName} takes the address of an \`${name}\`, or overrides one in a string`;
  }
  return undefined;
}

function isMember(method: Node, { file }: Context): boolean {
  const hasMembers = (node: Node) =>
    isAggregate(node) || node.kind === 'AnonymousClass' || (node.kind === 'TemplateDeclaration' && node.isMixin);
  const owner = [...file.ancestorsOf(method)].find((outer) => isFunction(outer) || hasMembers(outer));
  return owner !== undefined && !isFunction(owner);
}

/** Whether the author has written the `int` form as well. */
function hasTwin(method: FunctionDeclaration, body: Body, context: Context): boolean {
  const { file, names } = context;
  const typesOf = ({ type }: Body) =>
    type.parameters.items.map((item) => 'type' in item && file.textOf(item.type!)).join();
  return (names.lookup(method.name.text, method) ?? []).some(({ node, file: home }) => {
    const other = home === file && node.kind === 'FunctionDeclaration' && bodyOf(node, context);
    const isBeside = home === file && contains(file.parentOf(method)!, node);
    return other && isBeside && is(other.type.returnType, 'int', context) && typesOf(other) === typesOf(body);
  });
}

/** The method's header with `int` for `void` and `bool`, and a body that keeps the loop's result. */
function adapter(method: FunctionDeclaration, { parameter, type }: Body, context: Context, edit: Editor): Code {
  const between = (start: number, end: number) => context.file.text.slice(start, end);
  const [loop, result, stops] = ['loopBody', 'result', 'stops'].map((base) => edit.freshName(base)) as [
    string,
    string,
    string,
  ];
  const last = method.contracts[0] ?? method.bodyKeyword ?? method.body ?? { start: method.end - 1, end: method.end };
  const headerEnd = context.file.tokenBefore(last)!;
  const header = [
    `${between(method.start, method.returnType!.start)}int${between(method.returnType!.end, parameter.type!.start)}`,
    `int${between(type.returnType.end, type.end)} ${loop}`,
    between(parameter.end, headerEnd.kind === '=>' ? context.file.tokenBefore(headerEnd)!.end : headerEnd.end),
  ].join('');
  if (!method.body) return `${header};`;

  const items = (type.parameters.items as Parameter[]).map((item) => {
    const name = edit.freshName('item');
    const meaning = context.names.meaningOf(item.type!);
    const isCopied = !item.attributes.some((attribute) => ['ref', 'out', 'lazy', 'in'].includes(attribute.name));
    const isMoved = isCopied && !(meaning.kind === 'type' && context.names.isPlainData(meaning.type));
    return {
      declared: `${between(item.start, item.type!.end)} ${name}`,
      passed: isMoved ? `${edit.importName('core.lifetime', 'forward')}!${name}` : name,
    };
  });
  const call = `${loop}(${items.map(({ passed }) => passed).join(', ')})`;
  const literal = `(${items.map(({ declared }) => declared).join(', ')}) => ${result} || (${result} = ${call}) != 0`;
  const statements = [
    `int ${result};`,
    `${mayStayOnStack(method, parameter, context) ? 'scope ' : ''}${context.file.textOf(parameter.type!)} ${stops} = ${literal};`,
    `${method.name.text}(${stops});`,
    `return ${result};`,
  ];
  const beforeBrace =
    !edit.startsLine(method.body) && between(method.body.start, method.body.end).includes('\n') ? ' ' : '\n';
  return code`${header}${beforeBrace}{\n\t${join(statements, '\n\t')}\n}`;
}

/** `scope` spares a closure, but `@safe` code may not give such a delegate to a parameter without it. */
function mayStayOnStack(method: FunctionDeclaration, parameter: Parameter, { names }: Context): boolean {
  const own = names.lookup(method.name.text, method)?.find(({ node }) => node === method);
  const attributes = [
    ...(own?.attributes ?? []),
    ...[...method.attributes, ...method.memberAttributes].map(({ name }) => name),
  ];
  const isScope = parameter.attributes.some(({ name }) => name === 'scope');
  return isScope || attributes.includes('@nogc') || !attributes.includes('@safe');
}
