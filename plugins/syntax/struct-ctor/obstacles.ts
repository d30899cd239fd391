// Why a `static opCall` can't stand in for a struct's constructors.
import {
  contains,
  find,
  findAll,
  hasAttribute,
  QUALIFIERS,
  type Constructor,
  type Context,
  type Definition,
  type Names,
  type Node,
} from 'dmeta';
import { mayKeepAddress } from './addresses';
import { firstAssignments } from './first-assignments';
import { insertionThatConstructs } from './insertions';
import { declaredIn, holdsMixin, mixedInMembers } from './mixins';
import { needsMove } from './parameters';
import {
  delegationsIn,
  enclosingFunction,
  hasInvariant,
  hasPlainFields,
  isConstructor,
  isReadOnly,
  mayTakeOneArgument,
  parametersOf,
  typeOfField,
  type Member,
  type Struct,
} from './struct';
import { useThatNeedsConstructor } from './uses';

export interface Obstacle {
  readonly site: Node;
  readonly reason: string;
  readonly help?: string;
}

export function obstacleTo(struct: Struct, context: Context): Obstacle | undefined {
  const { names } = context;
  const obstacle = obstacleForAny(struct, names) ?? insertionThatConstructs(struct, context);
  if (obstacle || struct.isRejected) return obstacle;
  const inStruct = obstacleForValid(struct, names);
  const reason = inStruct ? undefined : useThatNeedsConstructor(struct, context);
  return reason ? { site: struct.node.name!, reason } : inStruct;
}

/** What rules out even a struct that D rejects as it stands. */
function obstacleForAny(struct: Struct, names: Names): Obstacle | undefined {
  for (const member of struct.constructors) {
    const reason = faultInConstructor(member, struct, names);
    if (reason) return { site: member.node.keyword, reason };
    const [unclear] = firstAssignments(member.node, struct, names).unclear;
    if (unclear) {
      return {
        site: unclear,
        reason:
          'this may construct a field, so it must be a statement `field = value;` that is the first to set it in every case, or in none',
      };
    }
  }
  const mixin = mixinWithConstructor(struct, names);
  if (mixin)
    return {
      site: mixin,
      reason: 'this mixin adds a constructor or an `opCall`, which must be written in the struct itself',
    };
  const outer = enclosingFunction(struct);
  const captured =
    outer && find(struct.node, (node) => node.kind === 'Identifier' && isOuterLocal(node, struct, outer, names));
  return (
    captured && {
      site: captured,
      reason: 'the struct uses a local of the function around it, which a static `opCall` cannot reach',
    }
  );
}

function mixinWithConstructor(struct: Struct, names: Names): Node | undefined {
  const constructors = mixedInMembers(struct, 'this', names).filter(({ member }) => isConstructor(member));
  const spellsConstructor = (part: Node) =>
    part.kind === 'StringLiteral' && /(?<!~\s*|static\s+)\bthis\s*\((?!\s*this\s*\))/.test(part.text);
  const [first] = [...constructors, ...mixedInMembers(struct, 'opCall', names)];
  return first?.site ?? declaredIn(struct, 'MixinDeclaration').find((mixin) => mixin.arguments.some(spellsConstructor));
}

function faultInConstructor(
  { node, attributes }: Member<Constructor>,
  struct: Struct,
  names: Names,
): string | undefined {
  const [first, ...others] = parametersOf(node);
  const firstType = first?.type ? names.meaningOf(first.type, struct.file) : undefined;
  const isOwnType =
    firstType?.kind === 'type' && firstType.type.kind === 'aggregate' && firstType.type.definition.node === struct.node;
  if (isOwnType && hasAttribute(first!, 'ref') && !node.templateParameters && others.every((other) => other.default)) {
    return 'a copy constructor cannot be an `opCall`, and hides every `opCall` beside it';
  }
  if (attributes.includes('@disable')) return first ? undefined : '`@disable this()` hides every `opCall` beside it';
  if (!node.body) return 'a constructor without a body cannot be desugared';
  const qualifier = attributes.find((name) => QUALIFIERS.includes(name));
  if (qualifier)
    return `a \`${qualifier}\` constructor is chosen by the result's qualifier, which an \`opCall\` cannot be`;
  if (node.parameters.items.some((item) => item.kind !== 'Parameter' || !item.type))
    return 'C-style variadic arguments cannot be passed on';
  if (node.templateParameters?.items.some(({ form }) => form === 'this'))
    return 'a static `opCall` has no `this` to deduce';
  const hidesDelegation =
    findAll(node, 'StringLiteral').some(({ text }) => /\bthis\s*\(/.test(text)) && holdsMixin(node);
  return hidesDelegation ? 'a `this(…)` call inside a string mixin cannot be rewritten' : undefined;
}

function isOuterLocal(use: Node, { file, node }: Struct, outer: Node, names: Names): boolean {
  return Boolean(
    names.definitionsOf(use, file)?.some((found) => {
      const isLocal = found.file === file && contains(outer, found.node) && !contains(node, found.node);
      const meaning = names.meaningOfDefinition(found);
      const needsFrame =
        found.node.kind === 'FunctionDeclaration' || (meaning.kind === 'value' && meaning.storage !== 'constant');
      return isLocal && needsFrame && !found.attributes.includes('static');
    }),
  );
}

/** What else rules out a struct that is valid D, whose meaning must not change at all. */
function obstacleForValid(struct: Struct, names: Names): Obstacle | undefined {
  const { node, constructors } = struct;
  const reason = faultInStruct(struct, names);
  if (reason) return { site: node.name!, reason };
  const hasDestructor = names.membersOf(struct, '~this')?.length !== 0;
  const delegates = constructors.some((member) => delegationsIn(member.node).length > 0);
  for (const { node: ctor, attributes } of constructors) {
    const fault = (reason: string) => ({ site: ctor.keyword, reason });
    const visibility = attributes.findLast((name) => /^(private|package|protected|public|export)$/.test(name));
    if (visibility && !['public', 'export'].includes(visibility))
      return fault(`the compiler would let other modules call a \`${visibility}\` \`opCall\``);
    if (holdsMixin(ctor)) return fault('a mixin in the constructor could hide a `this(…)` call');
    if (find(ctor, (inner) => inner.kind === 'KeywordLiteral' && inner.text.endsWith('FUNCTION__')))
      return fault('the constructor uses its own name, which would change');
    if (mayKeepAddress({ file: struct.file, node: ctor }, names))
      return fault('the constructor may keep an address inside the value, which an `opCall` may move');
    if (delegates && hasInvariant(struct, names))
      return fault('a `this(…)` call checks the invariant, and a call of a private method does not');
    const mayThrow =
      !attributes.includes('nothrow') &&
      find(ctor, ({ kind }) => kind === 'CallExpression' || kind === 'ThrowExpression');
    if (hasDestructor && mayThrow)
      return fault('if the constructor throws, an `opCall` would run the destructor on the unfinished value');
    if (parametersOf(ctor).some((parameter) => hasAttribute(parameter, 'return')))
      return fault('a `return` parameter is tied to the new value in a way that only a constructor has');
    const imposed = attributes.find((name) => ['pure', 'nothrow', '@nogc'].includes(name) && !hasAttribute(ctor, name));
    if (imposed && !hasPlainFields(struct, names))
      return fault(
        `an \`opCall\` would have to destroy fields under the label \`${imposed}\`, which they may not allow`,
      );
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
  if (node.kind === 'UnionDeclaration')
    return "a union's constructor may set overlapped pointers, which a method may not";
  const fields = names.fieldsOf(struct);
  if (!fields) return 'a mixin may add constructors or fields';
  const readOnly = fields.find((field) => isReadOnly(typeOfField(field, names)));
  if (readOnly) return `only a constructor can set the \`const\` field \`${readOnly.name}\``;
  if (names.membersOf(struct, 'opCall')?.length !== 0) return 'the struct already has an `opCall`';
  if (names.membersOf(struct, 'init')?.length !== 0) return 'the struct declares its own `init`';
  if (mayBeOutputRange(struct, names) && struct.constructors.some(mayTakeOneArgument))
    return "the struct may be an output range, and Phobos's `put` would hand its data to the `opCall`";
  const takesAlias = [node, ...struct.file.ancestorsOf(node)].some((outer) => {
    return (
      'templateParameters' in outer &&
      outer.templateParameters?.items.some(({ form }) => form === 'alias' || form === 'sequence')
    );
  });
  return takesAlias
    ? 'through an `alias` parameter the struct may need a context, which a static `opCall` cannot reach'
    : undefined;
}

function mayBeOutputRange(struct: Struct, names: Names): boolean {
  if (['put', 'front', 'opDispatch'].some((name) => names.membersOf(struct, name)?.length !== 0)) return true;
  const leadsToRange = ({ file, node }: Definition) => {
    const target = node.kind === 'AliasThis' ? names.valueOf(node.target, file) : undefined;
    return target?.kind !== 'value' || ['slice', 'aggregate', 'unknown'].includes(target.type.kind);
  };
  return names.membersOf(struct, 'alias this')?.some(leadsToRange) ?? true;
}
