// Which nodes open a scope.
import { bracesOpenScope, isAggregate } from '../syntax/categories';
import type { DeclarationBlock, Node } from '../syntax/nodes';
import type { Range } from '../syntax/range';
import type { SourceFile } from '../syntax/source-file';
import { mixinOf, placesOf } from '../syntax/token-strings';
import type { Owner } from './definition';
import { isMixedInBlock } from './mixed-in-code';
import { NO_END, PLAIN, Scope } from './scope';

// One weak entry for each file, not each node: weak entries slow every garbage collection down.
const scopesByFile = new WeakMap<SourceFile, Map<Node, Scope | null>>();

/** The scope that `node` opens, or null. An aggregate or template holds its parameters, and its body its members. */
export function scopeOf(file: SourceFile, node: Node): Scope | null {
  let scopes = scopesByFile.get(file);
  if (!scopes) scopesByFile.set(file, (scopes = new Map<Node, Scope | null>()));
  let scope = scopes.get(node);
  if (scope === undefined) scopes.set(node, (scope = buildScope(file, node)));
  return scope;
}

/** Frees the memory of a file's scopes. They are built again if they are asked for. */
export function forgetScopes(file: SourceFile): void {
  scopesByFile.delete(file);
}

function listScope(file: SourceFile, members: readonly Node[], isOrdered: boolean): Scope {
  const scope = new Scope(file, isOrdered);
  scope.addAll(members);
  return scope;
}

/** The declarations in a string take the attributes that stand over its mixins. */
function mixedInScope(file: SourceFile, block: DeclarationBlock): Scope {
  const own = mixinOf(file, file.parentOf(block)!);
  const attributes = (own ? [{ file, node: own }] : placesOf(file, block)!).flatMap((place) =>
    [...place.file.ancestorsOf(place.node)].flatMap(
      (outer) => scopeOf(place.file, outer)?.mixins.find(({ node }) => node === place.node)?.attributes ?? [],
    ),
  );
  const scope = new Scope(file, false);
  scope.addAll(block.members, { ...PLAIN, attributes: [...new Set(attributes)] });
  return scope;
}

function variableScope(file: SourceFile, variables: readonly Node[], within: Range): Scope {
  const scope = new Scope(file, true);
  for (const variable of variables) scope.declareVariable(variable, within);
  return scope;
}

function buildScope(file: SourceFile, node: Node): Scope | null {
  switch (node.kind) {
    case 'Module':
      return listScope(file, node.members, false);
    case 'DeclarationBlock':
      if (isMixedInBlock(file, node)) return mixedInScope(file, node);
      return ownerOfBody(file, node) ? listScope(file, node.members, false) : null;
    case 'BlockStatement':
      return opensScope(file.parentOf(node), node) ? listScope(file, node.statements, true) : null;
    case 'CaseStatement':
    case 'DefaultStatement':
      return listScope(file, node.statements, true);
    case 'ForStatement': {
      const scope = new Scope(file, true);
      scope.addUnscoped(node.initializer);
      return scope;
    }
    case 'ConditionalStatement':
    case 'LabeledStatement':
    case 'PragmaStatement':
      return standsAlone(file, node) ? listScope(file, [node], true) : null;
    case 'ForeachStatement': {
      const scope = variableScope(file, node.variables, node.body);
      if (node.isStatic && standsAlone(file, node)) scope.addAll([node]);
      return scope;
    }
    case 'StaticForeachDeclaration':
      return variableScope(file, node.variables, node.body);
    case 'IfStatement':
      return variableScope(file, [node.condition], node.then);
    case 'WhileStatement':
    case 'SwitchStatement':
      return variableScope(file, [node.condition], node.body);
    case 'WithStatement':
      return variableScope(file, [node.subject], node.body);
    case 'Catch':
    case 'Contract': {
      const scope = new Scope(file, true);
      scope.declare(node.kind === 'Catch' ? node.name : node.result, node);
      return scope;
    }
    case 'EnumDeclaration': {
      if (!node.name) return null;
      const scope = new Scope(file, false);
      for (const member of node.members ?? []) scope.declare(member.name, member);
      return scope;
    }
    default:
      return parameterScope(file, node);
  }
}

function parameterScope(file: SourceFile, node: Node): Scope | null {
  const templateParameters = 'templateParameters' in node ? node.templateParameters?.items : undefined;
  const parameters = 'bodyKeyword' in node ? node.parameters?.items : undefined;
  if (!templateParameters && !parameters) return null;
  const scope = new Scope(file, true);
  for (const parameter of templateParameters ?? []) scope.declare(parameter.name, parameter, PLAIN, 0);
  for (const parameter of parameters ?? []) scope.declareVariable(parameter, { start: parameter.end, end: NO_END });
  return scope;
}

/** The named aggregate, template or anonymous class whose body `block` is. */
export function ownerOfBody(file: SourceFile, block: Node): Node | undefined {
  const parent = file.parentOf(block);
  if (block.kind !== 'DeclarationBlock' || !parent) return undefined;
  const owns = isAggregate(parent)
    ? parent.name
    : parent.kind === 'TemplateDeclaration' || parent.kind === 'AnonymousClass';
  return owns ? parent : undefined;
}

/** Whether a statement is a whole body or branch, so that no block around it takes what it declares. */
function standsAlone(file: SourceFile, statement: Node): boolean {
  const parent = file.parentOf(statement);
  return parent !== undefined && !('statements' in parent) && opensScope(parent, statement);
}

function opensScope(parent: Node | undefined, block: Node): boolean {
  // The scope around a string has only the mixin, so what the string declares needs one of its own.
  if (parent?.kind === 'StringLiteral') return true;
  return parent?.kind === 'ForStatement' ? parent.initializer !== block : !parent || bracesOpenScope(parent);
}

/** The scope of the members of an aggregate, an enum or a template. */
export function memberScope({ file, node }: Owner): Scope | null {
  if (node.kind === 'EnumDeclaration') return scopeOf(file, node);
  const hasBody = isAggregate(node) || node.kind === 'TemplateDeclaration';
  return hasBody && node.body ? scopeOf(file, node.body) : null;
}
