// `auto (a, b) = pair;`
import {
  bracesOpenScope,
  contains,
  findAll,
  holds,
  isAggregate,
  isFunction,
  join,
  type Code,
  type Context,
  type Editor,
  type Node,
  type SourceFile,
  type UnpackBinding,
  type UnpackDeclaration,
  type UnpackPattern,
} from 'dmeta';
import { faultsIn, refuses } from './checks';
import { flatten, has, isReference, nameFor } from './patterns';
import { bind, referencesIn } from './references';
import { compare, isFixed, isRepeatable, isVariable, mayHoldCalls } from './sources';
import { copies, countCheck, itemByItem } from './statements';

export function lowerDeclaration(declaration: UnpackDeclaration, context: Context): void {
  const { file } = context;
  const plans = declaration.bindings.map((binding) => planFor(binding, declaration, context));
  if (
    refuses(
      plans.flatMap(({ faults }) => faults),
      context,
    )
  )
    return;
  context.rewrite(declaration.bindings[0]!.pattern, 'unpack by indexing', (edit) => {
    const parent = file.parentOf(declaration)!;
    const startsLoop = parent.kind === 'ForStatement' && parent.initializer === declaration;
    const gap = edit.startsLine(declaration) && !startsLoop ? '\n' : ' ';
    let start = declaration.start;
    let pending: Code[] = [];
    let opening = startsLoop ? '{ ' : '';
    for (const { initializer, write } of plans) {
      const { before, after, statements } = write(edit);
      if (before !== undefined) {
        edit.replace({ start, end: initializer.start }, [opening, join([...pending, before], gap)]);
        [start, pending, opening] = [initializer.end, [after], ''];
      }
      pending.push(...statements);
    }
    edit.replace({ start, end: declaration.end }, [opening, join(pending, gap), startsLoop ? ' }' : '']);
  });
}

/** The statements for one binding. If the tuple is held, the right side stays where it is, between `before` and `after`. */
interface Written {
  readonly before?: string;
  readonly after: string;
  readonly statements: readonly Code[];
}

function planFor(binding: UnpackBinding, declaration: UnpackDeclaration, context: Context) {
  const { file, names } = context;
  const { pattern, initializer } = binding;
  const unpacking = flatten(pattern, declaration.attributes, context);
  const scope = scopeAround(declaration, file);
  const isLocal = isInFunction(declaration, file);
  const isConstant = !isLocal || has(declaration, 'static', 'enum', '__gshared');
  const references = isConstant ? [] : referencesIn(unpacking, scope, binding.end, context);
  const { settled, faults: mismatches } = compare(unpacking, initializer, context);
  const faults = [
    ...faultsIn(unpacking, 'declaration', context),
    ...mismatches,
    ...references.flatMap((each) => each.faults),
  ];
  for (const { node } of isConstant ? unpacking.variables.filter(isReference) : [])
    faults.push({ site: node, message: 'only a local variable can be `ref`' });

  for (const use of references.flatMap(({ uses }) => uses))
    if (declaration.bindings.some((other) => contains(other.pattern, use)))
      faults.push({
        site: use,
        message: 'a `ref` component cannot be used in a pattern of its own declaration',
        help: 'split the declaration',
      });

  // The right side can be repeated only where its names mean the same.
  const words = findAll(initializer, 'Identifier').map(({ text }) => text);
  const isRedeclared = (node: Node) =>
    node.kind === 'Name' &&
    words.includes(node.text) &&
    node.start > declaration.start &&
    file.parentOf(node)!.kind !== 'MemberExpression';
  const usesEarlierBinding = declaration.bindings.some(
    (other) => other.end <= binding.end && holds(other.pattern, isRedeclared),
  );
  const repeatsCalls = references.length === 0 && unpacking.counts.length > 1 && mayHoldCalls(initializer, context);
  const isAlias =
    initializer.kind === 'TemplateInstance' && names.meaningOf(initializer).kind === 'sequence';
  const isDirect =
    !usesEarlierBinding &&
    unpacking.variables.length > 0 &&
    (references.length > 0
      ? isFixed(initializer, context) &&
        references.every(({ uses }) => uses.every((use) => meansTheSame(initializer, use, context)))
      : isRepeatable(initializer, context));

  const write = (edit: Editor): Written => {
    const name = isDirect ? '' : edit.freshName(nameFor(pattern), scope);
    const isPointer = !isDirect && !isAlias && references.length > 0;
    const tuple = isDirect ? operand(initializer, file) : isPointer ? `(*${name})` : name;
    const declare = (keyword: string, own: string) => `${isLocal ? '' : 'private '}${keyword} ${own} = `;
    const keyword = isConstant ? 'enum' : 'auto';
    const counts = unpacking.counts.filter((count) => !settled.has(count.pattern));
    const variables = unpacking.variables.filter((variable) => !isReference(variable));
    const hold = (inner: UnpackPattern, path: string) => {
      const own = edit.freshName(nameFor(inner), scope);
      return { name: own, statement: `${declare(keyword, own)}${tuple}${path};` };
    };
    const statements = repeatsCalls
      ? itemByItem(unpacking, counts, tuple, hold, file)
      : [
          ...counts.map((count) => countCheck(count, tuple)),
          ...bind(references, tuple, [], edit, file),
          ...copies(variables, tuple, file),
        ];
    if (isDirect) return { after: '', statements };
    if (isPointer) {
      const isPostfix = ['Identifier', 'MemberExpression', 'IndexExpression', 'CallExpression'].includes(
        initializer.kind,
      );
      // `&range.front` would be the address of a function.
      const mayBeFunction =
        /^(Identifier|MemberExpression|TemplateInstance)$/.test(initializer.kind) && !isVariable(initializer, context);
      if (mayBeFunction) return { before: `auto ${name} = ((return ref tuple) => &tuple)(`, after: ');', statements };
      return { before: `auto ${name} = &${isPostfix ? '' : '('}`, after: isPostfix ? ';' : ');', statements };
    }
    return { before: declare(isAlias ? 'alias' : keyword, name), after: ';', statements };
  };
  return { initializer, faults, write };
}

function operand(node: Node, file: SourceFile): string {
  return node.kind === 'UnaryExpression' ? `(${file.textOf(node)})` : file.textOf(node);
}

function meansTheSame(source: Node, site: Node, { names }: Context): boolean {
  return findAll(source, 'Identifier').every((word) => {
    const there = names.lookup(word.text, site)?.[0];
    return there !== undefined && there.node === names.definitionsOf(word)?.[0]?.node;
  });
}

function isInFunction(node: Node, file: SourceFile): boolean {
  const owner = [...file.ancestorsOf(node)].find(
    (outer) =>
      isFunction(outer) ||
      isAggregate(outer) ||
      outer.kind === 'TemplateDeclaration' ||
      outer.kind === 'AnonymousClass',
  );
  return owner !== undefined && isFunction(owner);
}

/** A node that holds all the code which sees what `node` declares. */
function scopeAround(node: Node, file: SourceFile): Node {
  const opensScope = (outer: Node) =>
    outer.kind === 'BlockStatement' ? bracesOpenScope(file.parentOf(outer)!) : outer.kind === 'ForStatement';
  return (isInFunction(node, file) && [...file.ancestorsOf(node)].find(opensScope)) || file.tree;
}
