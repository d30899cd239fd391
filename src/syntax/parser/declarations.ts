import { kindSet } from '../lexer/token-kinds';
import type {
  Attribute,
  ConditionalDeclaration,
  Declaration,
  DeclarationBlock,
  Module,
  ModuleDeclaration,
} from '../nodes';
import { parseAggregate, parseEnum } from './aggregates';
import { parseAlias, parseAliasAssignment } from './aliases';
import { DECLARATION_ATTRIBUTES, parseAttributes } from './attributes';
import { parseFunctionBody } from './bodies';
import { parseChain, parseCondition, parseVersionName, startsCondition } from './conditions';
import { NONE, type Cursor } from './cursor';
import { parseInvariant, parseSpecialFunction } from './functions';
import { parseImportDeclaration, parseModuleName } from './imports';
import { skipType } from './lookahead';
import { parseForeachHeader } from './loops';
import { Part } from './nesting';
import { runHooks } from './run-hooks';
import { parseMixin, parseTemplateDeclaration } from './templates';
import { parseTypeOrExpressionList } from './types';
import { parseUnpackDeclaration, startsUnpacking } from './unpacking';
import { parseVariableOrFunction } from './variables';

export function parseModule(p: Cursor): Module {
  const declaration = startsModuleDeclaration(p) ? parseModuleDeclaration(p) : null;
  const members: Declaration[] = [];
  while (!p.at('End')) members.push(parseDeclaration(p));
  return { kind: 'Module', start: 0, declaration, members, end: p.text.length };
}

const MODULE_ATTRIBUTES = kindSet('deprecated');

function startsModuleDeclaration(p: Cursor): boolean {
  if (!p.at('@') && !p.at('deprecated')) return p.at('module');
  let index = p.index;
  while (!['module', ';', '{', 'End'].includes(p.kindAt(index))) index = p.after(index);
  return p.kindAt(index) === 'module';
}

function parseModuleDeclaration(p: Cursor): ModuleDeclaration {
  const { start } = p;
  const attributes = parseAttributes(p, MODULE_ATTRIBUTES);
  p.expect('module');
  const name = parseModuleName(p);
  const edition = p.at('Integer') ? Number(p.take()) : null;
  return { kind: 'ModuleDeclaration', start, attributes, name, edition, end: p.expect(';') };
}

export function parseDeclarationBlock(
  p: Cursor,
  start = p.start,
  attributes: readonly Attribute[] = NONE,
): DeclarationBlock {
  return { kind: 'DeclarationBlock', start, attributes, members: p.braced(parseDeclaration), end: p.end };
}

export function parseDeclaration(p: Cursor): Declaration {
  p.enter(p.at('{') ? Part.Block : Part.Declaration);
  const { start } = p;
  const attributes = parseAttributes(p, DECLARATION_ATTRIBUTES);
  const custom = p.grammar.declaration?.has(p.kind) && runHooks(p, 'declaration');
  if (!custom) return p.leave(parseAfterAttributes(p, start, attributes));
  // A plugin's node has no place for attributes, so it stands in a block of one.
  return p.leave(
    attributes.length > 0 ? { kind: 'DeclarationBlock', start, attributes, members: [custom], end: p.end } : custom,
  );
}

function parseAfterAttributes(p: Cursor, start: number, attributes: readonly Attribute[]): Declaration {
  switch (p.kind) {
    case 'Identifier':
      if (attributes.length === 0 && p.peek() === '=') return parseAliasAssignment(p, start);
      if (p.atWord('delete') && p.peek() === '(' && attributes.length === 0)
        return parseSpecialFunction(p, start, attributes);
      return parseVariableOrFunction(p, start, attributes);
    case 'import':
      return parseImportDeclaration(p, start, attributes);
    case 'alias':
      return parseAlias(p, start, attributes);
    case 'unittest':
      p.advance();
      return { kind: 'UnitTest', start, attributes, body: parseFunctionBody(p), end: p.end };
    case 'struct':
    case 'union':
    case 'class':
    case 'interface':
      return parseAggregate(p, start, attributes);
    case 'enum':
      return parseEnum(p, start, attributes);
    case '{':
      return parseDeclarationBlock(p, start, attributes);
    case ':':
      if (attributes.length === 0) break;
      return { kind: 'AttributeLabel', start, attributes, end: p.expect(':') };
    case ';':
      return { kind: 'EmptyDeclaration', start, attributes, end: p.expect(';') };
    case 'this':
    case '~':
    case 'new':
      return parseSpecialFunction(p, start, attributes);
    case 'invariant':
      return parseInvariant(p, start, attributes);
    case 'template':
      return parseTemplateDeclaration(p, start, attributes);
    case 'mixin':
      if (p.peek() === '(' && p.kindAt(p.after(p.index + 1)) !== ';') break;
      return parseMixin(p, start, attributes);
    case 'static':
    case 'version':
    case 'debug':
      return parseCompileTimeDeclaration(p, start, attributes);
  }
  if (startsUnpacking(p)) return parseUnpackDeclaration(p, start, attributes);
  const isAutoArray = p.at('auto') && p.peek() === '[';
  if (!isAutoArray && skipType(p, p.index) < 0) throw p.unexpected('a declaration');
  return parseVariableOrFunction(p, start, attributes);
}

function parseCompileTimeDeclaration(p: Cursor, start: number, attributes: readonly Attribute[]): Declaration {
  if (startsCondition(p)) return parseConditionalDeclaration(p, start, attributes);
  const keyword = p.take();
  if (keyword === 'version' || keyword === 'debug') {
    p.expect('=');
    return { kind: 'VersionSpecification', start, attributes, keyword, name: parseVersionName(p), end: p.expect(';') };
  }
  if (p.eat('assert')) {
    return { kind: 'StaticAssert', start, attributes, arguments: parseTypeOrExpressionList(p), end: p.expect(';') };
  }
  return {
    kind: 'StaticForeachDeclaration',
    start,
    attributes,
    keyword: p.keyword<'foreach' | 'foreach_reverse'>(),
    ...parseForeachHeader(p),
    body: parseBranch(p),
    end: p.end,
  };
}

/** The attributes belong to the first arm. */
function parseConditionalDeclaration(
  p: Cursor,
  start: number,
  attributes: readonly Attribute[],
): ConditionalDeclaration {
  const first = p.start;
  return parseChain(p, startsCondition, parseCondition, parseBranch, (arm, otherwise): ConditionalDeclaration => ({
    kind: 'ConditionalDeclaration',
    start: arm.start === first ? start : arm.start,
    attributes: arm.start === first ? attributes : NONE,
    condition: arm.condition,
    then: arm.then,
    else: otherwise,
    end: p.end,
  }));
}

/** After `version (X):` the branch is the rest of the scope. */
function parseBranch(p: Cursor): Declaration {
  const { start } = p;
  if (!p.eat(':')) return parseDeclaration(p);
  const members: Declaration[] = [];
  while (!p.at('}') && !p.at('End')) members.push(parseDeclaration(p));
  return { kind: 'DeclarationBlock', start, attributes: NONE, members, end: p.end };
}
