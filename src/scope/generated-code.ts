// Bounds what a function or a template can generate for a string mixin, without running it. Code that only joins texts
// can spell no name but one that is put together from the words in it and in what it refers to.
import type { Node } from '../syntax/nodes';
import { contains } from '../syntax/range';
import type { SourceFile } from '../syntax/source-file';
import { walk } from '../syntax/walk';
import { textOfLiteral, WORD } from './constant-text';
import { isStandardModule, type Definition, type Definitions } from './definition';
import type { Evaluator } from './evaluator';
import { lookUp, lookUpIdentifier } from './lookup';
import { typeIn } from './meaning';

/** More code than this is not worth reading. */
const MAX_NODES = 4000;

/** What the standard library has that cuts no text apart. */
const JOINING_MODULES = ['std.meta', 'std.traits', 'core.bitop', 'core.internal.traits'];
const JOINING_NAMES = ['string', 'size_t', 'ptrdiff_t', 'to', 'text', 'format', 'join', 'iota', 'array'];

/** A declaration that can be read whole. A parameter or a loop variable could be anything. */
const READABLE = /^(Function|Template|Struct|Union|Enum)Declaration$|^(Declarator|AliasBinding|EnumMember)$/;

/** The pieces from which the code can make names. Undefined if it could make any. */
export function piecesOf(e: Evaluator, file: SourceFile, parts: readonly Node[]): ReadonlySet<string> | undefined {
  const pieces = new Set<string>();
  const roots = parts.map((node) => ({ file, node }));
  const follow = (definitions: Definitions): boolean =>
    definitions?.every((definition) => {
      if (roots.some((root) => root.file === definition.file && contains(root.node, definition.node))) return true;
      if (isStandardModule(definition.file.moduleName) && definition.file !== file) return onlyJoins(definition);
      const isPart = ['Declarator', 'EnumMember'].includes(definition.node.kind);
      roots.push({
        file: definition.file,
        node: isPart ? definition.file.parentOf(definition.node)! : definition.node,
      });
      return READABLE.test(definition.node.kind);
    }) ?? false;

  let nodes = 0;
  let isBounded = true;
  for (const root of roots) {
    walk(root.node, (node) => {
      if (node.kind === 'StaticAssert' || node.kind === 'AssertExpression') return false;
      const words = isOnlyCalled(root.file, node, root.node) ? [] : wordsOf(node);
      for (const word of words ?? []) pieces.add(word);
      isBounded &&= ++nodes < MAX_NODES && words !== undefined && !mayCutText(e.root, root.file, node);
      if (node.kind === 'Identifier' && isBounded) {
        const definitions = lookUpIdentifier(e.root, root.file, node);
        isBounded = definitions?.length !== 0 && follow(definitions);
      }
      if (node.kind === 'MemberExpression' && !PROPERTIES.includes(node.member.text))
        isBounded &&= follow(lookUp(e.root, root.file, node, node.member.text, { isUfcs: true }));
      return isBounded;
    });
  }
  return isBounded && !pieces.has('mixin') && !pieces.has('import') ? pieces : undefined;
}

const PROPERTIES = ['stringof', 'length', 'init', 'sizeof', 'tupleof'];

/** Whether `name` is some of the pieces in a row, with any digits among them. */
export function canBeSpelled(name: string, pieces: ReadonlySet<string>): boolean {
  const starts = [0];
  for (let end = 1; end <= name.length; end++) {
    const isPiece = (start: number) =>
      pieces.has(name.slice(start, end)) || (start === end - 1 && /\d/.test(name[start]!));
    if (starts.some(isPiece)) starts.push(end);
  }
  return starts.at(-1) === name.length;
}

/** The name of a generator stays out of what it generates. */
function isOnlyCalled(file: SourceFile, node: Node, root: Node): boolean {
  if (node.kind === 'Name') return root.kind === 'FunctionDeclaration' && root.name === node;
  const parent = node.kind === 'Identifier' ? file.parentOf(node) : undefined;
  return (
    (parent?.kind === 'CallExpression' && parent.callee === node) ||
    (parent?.kind === 'TemplateInstance' &&
      parent.template === node &&
      (parent === root || file.parentOf(parent)?.kind === 'CallExpression'))
  );
}

function onlyJoins({ file, name }: Definition): boolean {
  return JOINING_MODULES.includes(file.moduleName) || JOINING_NAMES.includes(name);
}

/** Any name may become text, through `.stringof` or `__traits`. Undefined for a node that brings in other text. */
function wordsOf(node: Node): readonly string[] | undefined {
  switch (node.kind) {
    case 'StringLiteral': {
      const text = textOfLiteral(node);
      // In a format string, the letter after `%` is part of no word.
      return text === undefined ? undefined : (`${text} ${text.replace(/%[\d$]*\w/g, ' ')}`.match(WORD) ?? []);
    }
    case 'Name':
    case 'Identifier':
      return ['mangleof', 'parent', 'getAttributes', 'parameters'].includes(node.text) ? undefined : [node.text];
    case 'FundamentalType':
      return node.name.endsWith('char') ? undefined : [node.name];
    case 'KeywordLiteral':
      return /^__(?!LINE)/.test(node.text) ? undefined : [node.text];
    case 'CharacterLiteral':
    case 'ThisExpression':
    case 'ImportExpression':
    case 'MixinExpression':
    case 'MixinDeclaration':
      return undefined;
    default:
      return node.kind.includes('/') ? undefined : [];
  }
}

/** Indexing, slicing and looping may take a string apart, unless they are over something else. */
function mayCutText(e: Evaluator, file: SourceFile, node: Node): boolean {
  const isIndexed = node.kind === 'IndexExpression' && node.arguments.length > 0;
  const whole = isIndexed ? node.object : 'aggregate' in node ? node.aggregate : undefined;
  if (!whole || whole.kind === 'Interval') return false;
  const meaning = e.valueOf(file, whole);
  const type = typeIn(meaning);
  const element = 'element' in type ? type.element : undefined;
  const isText =
    !element || element.kind === 'unknown' || (element.kind === 'fundamental' && element.name.endsWith('char'));
  return meaning.kind !== 'sequence' && isText;
}
