// Why a `static opCall` can't stand in for a struct's constructors.
import { contains, find, findAll, hasAttribute, type Constructor, type Context, type Names, type Node } from 'dmeta';
import { firstAssignments } from './first-assignments';
import {
  delegationsIn, enclosingFunction, hasPlainFields, isReadOnly, parametersOf, typeOfField, type Member, type Struct,
} from './struct';

export interface Obstacle {
  readonly site: Node;
  readonly reason: string;
}

/** What rules out even a struct that D rejects as it stands. */
export function obstacleForAny(struct: Struct, names: Names): Obstacle | undefined {
  for (const member of struct.constructors) {
    const reason = faultInConstructor(member, struct, names);
    if (reason) return { site: member.node.keyword, reason };
    const unclear = firstAssignments(member.node, struct, names).find(({ node, isSure }) => !isSure || struct.file.parentOf(node)?.kind !== 'ExpressionStatement');
    if (unclear) {
      return { site: unclear.node, reason: 'this may construct the field, so it must set all of it, as a statement, and be first or not under every `static if`' };
    }
  }
  const outer = enclosingFunction(struct);
  const captured = outer && find(struct.node, (node) => node.kind === 'Identifier' && isOuterLocal(node, struct, outer, names));
  return captured && { site: captured, reason: 'the struct uses a local of the function around it, which a static `opCall` cannot reach' };
}

function faultInConstructor({ node, attributes }: Member<Constructor>, struct: Struct, names: Names): string | undefined {
  const [first, ...others] = parametersOf(node);
  const firstType = first?.type ? names.meaningOf(first.type, struct.file) : undefined;
  const isOwnType = firstType?.kind === 'type' && firstType.type.kind === 'aggregate' && firstType.type.definition.node === struct.node;
  if (isOwnType && hasAttribute(first!, 'ref') && !node.templateParameters && others.every((other) => other.default)) {
    return 'a copy constructor cannot be an `opCall`, and hides every `opCall` beside it';
  }
  if (attributes.includes('@disable')) return first ? undefined : '`@disable this()` hides every `opCall` beside it';
  if (!node.body) return 'a constructor without a body cannot be desugared';
  const qualifier = attributes.find((name) => ['const', 'immutable', 'inout', 'shared'].includes(name));
  if (qualifier) return `a \`${qualifier}\` constructor is chosen by the result's qualifier, which an \`opCall\` cannot be`;
  if (node.parameters.items.some((item) => item.kind !== 'Parameter' || !item.type)) return 'C-style variadic arguments cannot be passed on';
  if (node.templateParameters?.items.some(({ form }) => form === 'this')) return 'a static `opCall` has no `this` to deduce';
  const hidesDelegation = findAll(node, 'StringLiteral').some(({ text }) => /\bthis\s*\(/.test(text)) && holdsMixin(node);
  return hidesDelegation ? 'a `this(…)` call inside a string mixin cannot be rewritten' : undefined;
}

function holdsMixin(node: Node): boolean {
  return find(node, ({ kind }) => kind.includes('Mixin')) !== undefined;
}

function isOuterLocal(use: Node, { file, node }: Struct, outer: Node, names: Names): boolean {
  return Boolean(
    names.definitionsOf(use, file)?.some((found) => {
      const isLocal = found.file === file && contains(outer, found.node) && !contains(node, found.node);
      const meaning = names.meaningOfDefinition(found);
      const needsFrame = found.node.kind === 'FunctionDeclaration' || (meaning.kind === 'value' && meaning.storage !== 'constant');
      return isLocal && needsFrame && !found.attributes.includes('static');
    }),
  );
}

/** What else rules out a struct that is valid D, whose meaning must not change at all. */
export function obstacleForValid(struct: Struct, names: Names): Obstacle | undefined {
  const { node, constructors } = struct;
  const reason = faultInStruct(struct, names);
  if (reason) return { site: node.name!, reason };
  const hasDestructor = names.membersOf(struct, '~this')?.length !== 0;
  const delegates = constructors.some((member) => delegationsIn(member.node).length > 0);
  for (const { node: ctor, attributes } of constructors) {
    const fault = (reason: string) => ({ site: ctor.keyword, reason });
    if (holdsMixin(ctor)) return fault('a mixin in the constructor could hide a `this(…)` call');
    if (find(ctor, (inner) => inner.kind === 'KeywordLiteral' && inner.text.endsWith('FUNCTION__'))) return fault("the constructor uses its own name, which would change");
    const mayThrow = !attributes.includes('nothrow') && find(ctor, ({ kind }) => kind === 'CallExpression' || kind === 'ThrowExpression');
    if (hasDestructor && mayThrow) return fault('if the constructor throws, an `opCall` would run the destructor on the unfinished value');
    if (parametersOf(ctor).some((parameter) => hasAttribute(parameter, 'return'))) return fault('a `return` parameter is tied to the new value in a way that only a constructor has');
    const imposed = attributes.find((name) => ['pure', 'nothrow', '@nogc'].includes(name) && !hasAttribute(ctor, name));
    if (imposed && !hasPlainFields(struct, names)) return fault(`an \`opCall\` would have to destroy fields under the label \`${imposed}\`, which they may not allow`);
    const mayTakeNothing = parametersOf(ctor).every(({ type, default: preset, isVariadic }) => {
      return preset || isVariadic || ['sequence', 'unknown'].includes(names.meaningOf(type!, struct.file).kind);
    });
    if (mayTakeNothing) return fault(`as an \`opCall\` this constructor would also be called by \`${struct.name}()\``);
    if (parametersOf(ctor).some((parameter) => needsMove(parameter, ctor, struct, delegates, names))) {
      return fault('a parameter that may have a destructor would be moved once more');
    }
  }
  return undefined;
}

function faultInStruct(struct: Struct, names: Names): string | undefined {
  const { node } = struct;
  if (node.kind === 'UnionDeclaration') return "a union's constructor may set overlapped pointers, which a method may not";
  const fields = names.fieldsOf(struct);
  if (!fields) return 'a mixin may add constructors or fields';
  const readOnly = fields.find((field) => isReadOnly(typeOfField(field, names)));
  if (readOnly) return `only a constructor can set the \`const\` field \`${readOnly.name}\``;
  if (names.membersOf(struct, 'opCall')?.length !== 0) return 'the struct already has an `opCall`';
  if (names.membersOf(struct, 'init')?.length !== 0) return 'the struct declares its own `init`';
  const takesAlias = [node, ...struct.file.ancestorsOf(node)].some((outer) => {
    return 'templateParameters' in outer && outer.templateParameters?.items.some(({ form }) => form === 'alias' || form === 'sequence');
  });
  return takesAlias ? 'through an `alias` parameter the struct may need a context, which a static `opCall` cannot reach' : undefined;
}

/** Whether a by-value parameter is neither plain data nor can be lent to the method by `ref`. */
export function needsMove(parameter: Node, ctor: Constructor, struct: Struct, delegates: boolean, names: Names): boolean {
  if (!isElaborateValue(parameter, struct, names)) return false;
  const noticesRef = (node: Node) => node.kind === 'FunctionLiteral' || (node !== ctor && node.kind === 'FunctionDeclaration') || ('text' in node && /^(forward|isRef)$/.test(node.text));
  return delegates || hasAttribute(parameter, 'auto') || (parameter.kind === 'Parameter' && parameter.isVariadic) || holdsMixin(ctor) || find(ctor, noticesRef) !== undefined;
}

export function isElaborateValue(parameter: Node, { file }: Struct, names: Names): boolean {
  if (parameter.kind !== 'Parameter' || !parameter.type) return false;
  const isByReference = ['ref', 'out', 'lazy'].some((name) => hasAttribute(parameter, name)) && !hasAttribute(parameter, 'auto');
  const meaning = names.meaningOf(parameter.type, file);
  return !isByReference && (hasAttribute(parameter, 'auto') || meaning.kind !== 'type' || !names.isPlainData(meaning.type));
}

/** A use, anywhere in the run, that works only with real constructors. */
export function useThatNeedsConstructor(struct: Struct, context: Context): string | undefined {
  for (const { file, names } of context.filesWith(struct.name)) {
    const isStruct = (node: Node) => {
      const meaning = names.meaningOf(node);
      if (!('type' in meaning) || meaning.type.kind !== 'aggregate') return false;
      const { definition } = meaning.type;
      return definition.name === struct.name && definition.file.moduleName === struct.file.moduleName && meaning.type;
    };
    const use = find(file.tree, (node) => {
      if (node.kind === 'MemberExpression') return node.member.text === '__ctor' && node.object !== null && isStruct(node.object) !== false;
      const built = node.kind === 'CallExpression' ? node.callee : node.kind === 'NewExpression' ? node.type : undefined;
      const type = built && built.kind !== 'ThisExpression' && file.textOf(built).includes(struct.name) && isStruct(built);
      return Boolean(type && type.qualifiers.length > 0);
    });
    if (use) return `\`${file.textOf(use).split('\n')[0]}\` in module ${file.moduleName} needs a real constructor`;
  }
  return undefined;
}
