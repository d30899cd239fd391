// Decides what happens to each use and to the imports. Files are rewritten apart, so each predicts what the others do.
import {
  contains,
  find,
  hasAttribute,
  isAggregate,
  type Context,
  type Import,
  type Node,
  type SourceFile,
  type StringLiteral,
} from 'dmeta';
import { homeOf, isOldModule, mentionsIn, NEW_MODULE, OLD_MODULE, type Mentions, type Use } from './mentions';

export interface Plan {
  readonly mentions: Mentions;
  /** Why the imports must stay, if they must. */
  readonly obstacle: string | undefined;
  /** Whether `AliasSeq` means something of the user's somewhere in the file. */
  readonly hasClash: boolean;
  /** Uses that the file's own imports serve, and that are renamed with them or stay with them. */
  readonly renamed: readonly (Use | StringLiteral)[];
  /** Uses that get an import of their own, before the old imports go. */
  readonly reimported: readonly Use[];
  readonly doubtful: readonly Use[];
}

const plans = new WeakMap<SourceFile, Plan>();

export function planFor(context: Context): Plan {
  if (!plans.has(context.file)) plans.set(context.file, makePlan(context));
  return plans.get(context.file)!;
}

function makePlan(context: Context): Plan {
  const mentions = mentionsIn(context);
  const { imports, relays, uses, strings } = mentions;
  const hasWork = imports.length + relays.length + uses.length > 0;
  const run = hasWork ? ['TypeTuple', 'typetuple'].flatMap((word) => [...context.filesWith(word)].map(mentionsIn)) : [];
  const doubtful = uses.filter((use) => isDoubtful(use, mentions, run));
  const sure = uses.filter((use) => !doubtful.includes(use));
  const hasClash = hasWork && hasOwnAliasSeq(mentions, context);
  const plainStrings = hasClash ? [] : strings.filter((node) => isPlainMixin(node, mentions));
  const obstacle =
    doubtful.length > 0
      ? 'a `TypeTuple` that is skipped may need this import'
      : (obstacleInStrings(mentions, plainStrings, run) ?? obstacleInExports(mentions, run, context));
  const served = hasClash && !obstacle ? [] : sure.filter((use) => isServed(use, mentions));
  const reimported = sure.filter((use) => !served.includes(use));
  return { mentions, obstacle, hasClash, doubtful, reimported, renamed: [...served, ...plainStrings] };
}

/** Where lookup has no answer, the name is Phobos's if the run imports that one and declares no other. */
function isDoubtful(use: Use, mentions: Mentions, run: readonly Mentions[]): boolean {
  const definitions = mentions.names.definitionsOf(use);
  if (definitions?.length) return definitions.some((definition) => homeOf(definition) !== OLD_MODULE);
  if (use.kind === 'MemberExpression' && use.object) return !isServed(use, mentions);
  return run.some(({ declared }) => declared.has('TypeTuple')) || run.every(({ imports }) => imports.length === 0);
}

function runDeclaresAliasSeq(context: Context): boolean {
  return [...context.filesWith('AliasSeq')].some((other) => mentionsIn(other).declared.has('AliasSeq'));
}

function hasOwnAliasSeq({ declared, uses, newUses, strings, names }: Mentions, context: Context): boolean {
  const found = [...uses, ...newUses, ...strings].map((site) => names.lookup('AliasSeq', site));
  const isForeign = found.some((all) => all?.some((one) => ![OLD_MODULE, NEW_MODULE].includes(homeOf(one))));
  return declared.has('AliasSeq') || isForeign || (found.includes(undefined) && runDeclaresAliasSeq(context));
}

function isMixinTemplate(node: Node): boolean {
  return node.kind === 'TemplateDeclaration' && node.isMixin;
}

function scopeOf(item: Import, file: SourceFile): Node {
  const kinds = ['Module', 'BlockStatement', 'TemplateDeclaration'];
  return [...file.ancestorsOf(item)].find((node) => kinds.includes(node.kind) || isAggregate(node))!;
}

/** Like a mixin template, the code in a constant is compiled elsewhere. */
function isConstantCode(node: Node, file: SourceFile): boolean {
  return node.kind === 'StringLiteral' && file.parentOf(node)?.kind === 'Declarator';
}

/** Whether one of the file's imports of `std.typetuple` provides the name at `site`. */
function isServed(site: Use | StringLiteral, { file, imports }: Mentions): boolean {
  const mixinTemplate = [...file.ancestorsOf(site)].find(
    (outer) => isMixinTemplate(outer) || isConstantCode(outer, file),
  );
  return imports.some((item) => {
    const scope = scopeOf(item, file);
    const isTooLate = scope.kind === 'BlockStatement' && item.start > site.start;
    if (!contains(scope, site) || isTooLate || (mixinTemplate && !contains(mixinTemplate, item))) return false;
    if (site.kind === 'MemberExpression') {
      if (site.object) return isOldModule(site.object) || file.textOf(site.object) === item.alias?.text;
      if (scope.kind !== 'Module') return false;
    }
    if (item.bindings.length > 0) return item.bindings.some(({ alias, name }) => !alias && name.text === 'TypeTuple');
    return !item.alias && !hasAttribute(file.parentOf(item)!, 'static');
  });
}

/** A string that is all of a mixin and has no strings inside is only ever code, so a word in it can be renamed. */
function isPlainMixin(node: StringLiteral, mentions: Mentions): boolean {
  const parent = mentions.file.parentOf(node)!;
  const isWhole =
    (parent.kind === 'MixinDeclaration' || parent.kind === 'MixinExpression') && parent.arguments.length === 1;
  const isIntricate = /["`\\]|q\{|typetuple|AliasSeq|\.\s*TypeTuple|\bTypeTuple\b(?!\s*!)/.test(node.text.slice(2, -1));
  return isWhole && !isIntricate && !mentions.declared.has('TypeTuple') && isServed(node, mentions);
}

function needsImport({ text }: StringLiteral): boolean {
  return /\bTypeTuple\s*!|\bstd\.typetuple\./.test(text) && !/\bimport\s+std\.typetuple\b/.test(text);
}

/** Whether another module could mix the string in. */
function mayTravel(node: StringLiteral, file: SourceFile): boolean {
  const outer = [...file.ancestorsOf(node)];
  return outer.some(isMixinTemplate) || !outer.some(({ kind }) => kind === 'UnitTest' || kind === 'MixinDeclaration');
}

function obstacleInStrings(own: Mentions, renamed: readonly Node[], run: readonly Mentions[]): string | undefined {
  const kinds = ['MixinDeclaration', 'MixinExpression', 'TemplateMixin'];
  if (!find(own.file.tree, ({ kind }) => kinds.includes(kind))) return undefined;
  const source = run.find((other) => {
    if (other.file === own.file) return other.strings.some((node) => !renamed.includes(node));
    return other.strings.some((node) => needsImport(node) && mayTravel(node, other.file));
  });
  return source && `a string in module ${source.file.moduleName} names \`TypeTuple\`, and may be mixed in here`;
}

/** A mixin template hands its imports to whatever mixes it in. */
function isExported(item: Import, file: SourceFile): boolean {
  const scope = scopeOf(item, file);
  if (scope.kind === 'BlockStatement') return false;
  const isPublic = (node: Node) =>
    ['public', 'package', 'protected', 'export'].some((name) => hasAttribute(node, name));
  const isLabel = (node: Node) => node.kind === 'AttributeLabel' && node.start < item.start && isPublic(node);
  const holders = [...file.ancestorsOf(item)].filter((node) => node !== scope && contains(scope, node));
  const labels = [scope, ...holders].flatMap((node): readonly Node[] =>
    'members' in node ? (node.members ?? []) : [],
  );
  return isMixinTemplate(scope) || holders.some(isPublic) || labels.some(isLabel);
}

/** A relay can go only if nothing needs the name that it makes. */
function hasLastingRelay({ relays, file }: Mentions): boolean {
  const isRenamed = (item: Import) => item.bindings.some(({ alias, name }) => alias && name.text === 'TypeTuple');
  return relays.some((item) => item.alias || isRenamed(item) || isExported(item, file));
}

function obstacleInExports(own: Mentions, run: readonly Mentions[], context: Context): string | undefined {
  if (hasLastingRelay(own)) return '`TypeTuple` comes through another module, and is renamed or passed on';
  const exported = own.imports.filter((item) => isExported(item, own.file));
  if (exported.length === 0) return undefined;
  if (exported.some(({ bindings }) => bindings.length > 0) && runDeclaresAliasSeq(context)) {
    return "exporting `AliasSeq` could clash with the project's own";
  }
  const dependent = run.find((other) => {
    if (other.file === own.file) return other.strings.some((node) => needsImport(node) && !isPlainMixin(node, other));
    const mayKeepRelay = other.relays.length > 0 && (hasLastingRelay(other) || obstacleInStrings(other, [], run));
    return (
      mayKeepRelay ||
      (other.qualifiers.length > 0 && other.imports.length === 0) ||
      other.strings.some((node) => needsImport(node) && !isPlainMixin(node, other)) ||
      other.uses.some((use) => isDoubtful(use, other, run))
    );
  });
  return dependent && `module ${dependent.file.moduleName} may still need what this import passes on`;
}
