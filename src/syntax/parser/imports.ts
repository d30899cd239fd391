import type { Attribute, Import, ImportBinding, ImportDeclaration, ModuleName, Name } from '../nodes';
import { NONE, type Cursor } from './cursor';

export function parseModuleName(p: Cursor): ModuleName {
  const { start } = p;
  let { text } = p.name();
  while (p.eat('.')) text += `.${p.name().text}`;
  return { kind: 'ModuleName', start, text, end: p.end };
}

export function parseImportDeclaration(p: Cursor, start: number, attributes: readonly Attribute[]): ImportDeclaration {
  p.expect('import');
  return { kind: 'ImportDeclaration', start, attributes, imports: p.separated(parseImport), end: p.expect(';') };
}

function parseImport(p: Cursor): Import {
  return {
    kind: 'Import',
    start: p.start,
    alias: parseRename(p),
    module: parseModuleName(p),
    bindings: p.eat(':') ? p.separated(parseBinding) : NONE,
    end: p.end,
  };
}

function parseBinding(p: Cursor): ImportBinding {
  return { kind: 'ImportBinding', start: p.start, alias: parseRename(p), name: p.name(), end: p.end };
}

function parseRename(p: Cursor): Name | null {
  if (p.peek() !== '=') return null;
  const alias = p.name();
  p.advance();
  return alias;
}
