import type { Import, Node } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import type { Definitions } from './definition';
import type { Evaluator } from './evaluator';
import { exported } from './exports';
import { lookUpIdentifier } from './lookup';
import { definitionsOfMember } from './members';
import { prelude } from './prelude';

export function definitionsOf(e: Evaluator, file: SourceFile, node: Node, assumedModule?: string): Definitions {
  if (node.kind === 'TemplateInstance') return definitionsOf(e, file, node.template, assumedModule);
  if (node.kind === 'Identifier') return lookUpIdentifier(e, file, node, { assumedModule });
  return node.kind === 'MemberExpression' ? definitionsOfMember(e, file, node) : undefined;
}

/** Whether `definitions` are what `module` exports as `name`. If the module is missing, the import is believed. */
export function areExportOf(e: Evaluator, definitions: Definitions, module: string, name: string): boolean {
  if (!definitions?.length) return false;
  const offered = exported(e, module, { name, viewer: { file: prelude() } })?.definitions;
  return definitions.every(({ file, node, name: declaredName }) => {
    if (offered?.some((other) => other.node === node)) return true;
    if (node.kind === 'Import') return node.module.text === module && declaredName === name;
    if (node.kind === 'ImportBinding')
      return (file.parentOf(node) as Import).module.text === module && node.name.text === name;
    return file.moduleName === module && declaredName === name && file.parentOf(node)?.kind === 'Module';
  });
}

export function refersTo(e: Evaluator, file: SourceFile, node: Node, module: string, name: string): boolean {
  const named = node.kind === 'TemplateInstance' ? node.template : node;
  if (named.kind === 'MemberExpression' && named.object && named.member.text === name) {
    const object = e.meaningOf(file, named.object);
    if (object.kind === 'module' && object.name === module) return true;
  }
  const assumed = named.kind === 'Identifier' && named.text === name ? module : undefined;
  return areExportOf(e, definitionsOf(e, file, named, assumed), module, name);
}
