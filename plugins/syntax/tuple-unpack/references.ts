// Released compilers have no `ref` locals, so each use of a `ref` component becomes the element itself.
import { code, QUALIFIERS, walk, type Code, type Context, type Editor, type Node, type SourceFile } from 'dmeta';
import type { Fault } from './checks';
import { isReference, type Unpacking, type Variable } from './patterns';
import { wordsOf } from './statements';

export interface Reference {
  readonly variable: Variable;
  readonly uses: readonly Node[];
  readonly faults: readonly Fault[];
}

/** The `ref` components, with their uses in `scope` from the offset `from` on. */
export function referencesIn({ variables }: Unpacking, scope: Node, from: number, context: Context): Reference[] {
  const { file, names } = context;
  return variables.filter(isReference).map((variable) => {
    const { text } = variable.node.name;
    const uses: Node[] = [];
    const faults: Fault[] = [];
    const refuse = (site: Node, why: string) =>
      faults.push({ site, message: `\`ref ${text}\` ${why}`, help: 'take the whole tuple by `ref`, and index it' });
    walk(scope, (node) => {
      if (node.end <= from) return false;
      if (maySpell(node, text, file)) {
        refuse(node, 'could be used by code that is made from text or mixed in');
        return false;
      }
      if (node.kind !== 'Identifier' || node.text !== text) return true;
      const definitions = names.definitionsOf(node);
      if (definitions?.every((definition) => definition.node !== variable.node)) return true;
      if (definitions?.length !== 1) refuse(node, 'may not be what this name means');
      else if (isUsedAsSymbol(node, file)) refuse(node, 'has no symbol to pass on');
      else uses.push(node);
      return true;
    });
    return { variable, uses, faults };
  });
}

function maySpell(node: Node, name: string, file: SourceFile): boolean {
  const isSpelled = () =>
    file
      .textOf(node)
      .split(/[^\p{L}\d_]+/u)
      .includes(name);
  if (node.kind === 'TemplateMixin') return true;
  if (node.kind === 'MixinDeclaration' || node.kind === 'MixinExpression') {
    const [first, second] = node.arguments;
    return first?.kind !== 'StringLiteral' || second !== undefined || /\\|mixin/.test(first.text) || isSpelled();
  }
  return (node.kind === 'AsmInstruction' || (node.kind === 'StringLiteral' && node.text[0] === 'i')) && isSpelled();
}

function isUsedAsSymbol(use: Node, file: SourceFile): boolean {
  let [whole, parent] = [use, file.parentOf(use)!];
  if (parent.kind === 'MemberExpression' && ['stringof', 'mangleof'].includes(parent.member.text)) return true;
  while (parent.kind === 'MemberExpression') [whole, parent] = [parent, file.parentOf(parent)!];
  if (parent.kind === 'TemplateInstance') return parent.template !== whole;
  if (parent.kind === 'TraitsExpression') return whole === use;
  return parent.kind === 'AliasBinding' || parent.kind === 'OldAliasDeclaration';
}

/**
 * Replaces the uses, and returns what checks a component's type and qualifiers against its element's. `given` are
 * the qualifiers that the tuple has already.
 */
export function bind(
  references: readonly Reference[],
  tuple: string,
  given: readonly string[],
  edit: Editor,
  file: SourceFile,
): Code[] {
  return references.flatMap(({ variable, uses }) => {
    const { type, name } = variable.node;
    const element = tuple + variable.path;
    const qualifiers = wordsOf(variable, file).filter((word) => QUALIFIERS.includes(word));
    const isQualified =
      qualifiers.some((word) => !given.includes(word)) ||
      (type !== null && file.tokensIn(type).some(({ kind }) => QUALIFIERS.includes(kind)));
    const base = type ? file.textOf(type) : `typeof(${element})`;
    const wanted = qualifiers.reduceRight((inner, word) => `${word}(${inner})`, base);
    for (const use of uses) edit.replace(use, isQualified ? `(cast(${wanted}) ${element})` : element);
    if (!type && !isQualified) return [];
    const test = isQualified ? `is(typeof(${element})* : ${wanted}*)` : `is(typeof(${element}) == ${wanted})`;
    return [code`static assert(${test}, "ref ${name.text} needs an element of its own type");`];
  });
}
