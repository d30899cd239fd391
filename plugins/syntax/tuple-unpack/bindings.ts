// Decides how one `pattern = value` of a declaration reaches its tuple.
import {
  bracesOpenScope,
  contains,
  findAll,
  isAggregate,
  type Context,
  type Node,
  type SourceFile,
  type UnpackBinding,
  type UnpackDeclaration,
} from 'dmeta';
import { faultsIn, type Fault } from './checks';
import { flatten, has, isReference, type Count, type Unpacking } from './patterns';
import { referencesIn, type Reference } from './references';
import { compare, isFixed, isRepeatable, mayHoldCalls } from './sources';

export interface Plan {
  readonly unpacking: Unpacking;
  readonly initializer: Node;
  /** What is declared for the whole tuple. With none, the right side is written for each element. */
  readonly holder: 'none' | 'alias' | 'pointer' | 'value';
  readonly keyword: 'auto' | 'enum';
  readonly isLocal: boolean;
  /** Whether indexing an inner tuple twice could call a function twice. */
  readonly repeatsCalls: boolean;
  readonly scope: Node;
  /** Those that are left for the compiler to check. */
  readonly counts: readonly Count[];
  readonly references: readonly Reference[];
  readonly faults: readonly Fault[];
}

export function planFor(binding: UnpackBinding, declaration: UnpackDeclaration, context: Context): Plan {
  const { file } = context;
  const { pattern, initializer } = binding;
  const unpacking = flatten(pattern, declaration.attributes, context);
  const scope = scopeAround(declaration, file);
  const isLocal = isInFunction(declaration, file);
  const isConstant = !isLocal || has(declaration, 'static', 'enum', '__gshared');
  const isMixedIn = leavesString(declaration, scope, file);
  const references = isConstant || isMixedIn ? [] : referencesIn(unpacking, scope, binding.end, context);
  const { settled, faults: mismatches } = compare(unpacking, initializer, context);
  const holdsCalls = mayHoldCalls(initializer, context);

  const faults = [
    ...faultsIn(unpacking, 'declaration', context),
    ...mismatches,
    ...references.flatMap((each) => each.faults),
  ];
  for (const { node } of unpacking.variables.filter(isReference)) {
    if (isConstant) faults.push({ site: node, message: 'only a local variable can be `ref`' });
    else if (isMixedIn)
      faults.push({
        site: node,
        message: 'a `ref` component cannot be mixed into other code',
        help: 'put it and its uses in braces',
      });
    else if (holdsCalls) faults.push({ site: node, message: 'a `ref` component needs a sequence of variables' });
  }
  for (const site of references.flatMap(({ uses }) => uses)) {
    if (!declaration.bindings.some((other) => contains(other.pattern, site))) continue;
    faults.push({
      site,
      message: 'a pattern cannot use a `ref` component of its declaration',
      help: 'split the declaration',
    });
  }

  const canRepeat = unpacking.variables.length > 0 && !isHidden(binding, declaration);
  return {
    unpacking,
    initializer,
    holder: holderFor(initializer, canRepeat, references, context),
    keyword: isConstant ? 'enum' : 'auto',
    isLocal,
    repeatsCalls: holdsCalls && unpacking.counts.length > 1,
    scope,
    counts: unpacking.counts.filter((count) => !settled.has(count.pattern)),
    references,
    faults,
  };
}

function holderFor(
  source: Node,
  canRepeat: boolean,
  references: readonly Reference[],
  context: Context,
): Plan['holder'] {
  const isNamed = source.kind === 'Identifier' || source.kind === 'TemplateInstance';
  const isAlias = isNamed && context.names.meaningOf(source).kind === 'sequence';
  if (references.length === 0) return canRepeat && isRepeatable(source, context) ? 'none' : isAlias ? 'alias' : 'value';
  const uses = references.flatMap((reference) => reference.uses);
  if (canRepeat && isFixed(source, context) && uses.every((use) => meansTheSame(source, use, context))) return 'none';
  return isAlias ? 'alias' : 'pointer';
}

/** Whether the declaration has declared a name of the right side by the time that its last element is read. */
function isHidden({ initializer, end }: UnpackBinding, { bindings }: UnpackDeclaration): boolean {
  const words = findAll(initializer, 'Identifier').map(({ text }) => text);
  return bindings
    .filter((other) => other.end <= end)
    .some(({ pattern }) => findAll(pattern, 'UnpackVariable').some(({ name }) => words.includes(name.text)));
}

function meansTheSame(source: Node, site: Node, { names }: Context): boolean {
  return findAll(source, 'Identifier').every((word) => {
    const there = names.lookup(word.text, site)?.[0];
    return there !== undefined && there.node === names.definitionsOf(word)?.[0]?.node;
  });
}

/** In a token string, what counts is where it is mixed in: there it holds statements or declarations. */
function isInFunction(node: Node, file: SourceFile): boolean {
  const endsSearch = (outer: Node) =>
    isAggregate(outer) || ['TemplateDeclaration', 'AnonymousClass', 'StringLiteral'].includes(outer.kind);
  const owner = [...file.ancestorsOf(node)].find((outer) => outer.kind === 'BlockStatement' || endsSearch(outer));
  return owner?.kind === 'BlockStatement';
}

/** Whether `node` is in a token string, and what it declares is seen by the code after the mixin. */
function leavesString(node: Node, scope: Node, file: SourceFile): boolean {
  const literal = [...file.ancestorsOf(node)].find(({ kind }) => kind === 'StringLiteral');
  return literal !== undefined && !contains(literal, scope);
}

/** A node that holds all the code which sees what `node` declares. */
function scopeAround(node: Node, file: SourceFile): Node {
  const opensOwnScope = (parent: Node) => parent.kind !== 'StringLiteral' && bracesOpenScope(parent);
  const opensScope = (outer: Node) =>
    outer.kind === 'BlockStatement' ? opensOwnScope(file.parentOf(outer)!) : outer.kind === 'ForStatement';
  return (isInFunction(node, file) && [...file.ancestorsOf(node)].find(opensScope)) || file.tree;
}
