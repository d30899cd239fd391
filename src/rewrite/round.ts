// One walk over a file, in which every plugin answers for its sites.
import type { ModuleLoader } from '../scope/definition';
import { Names } from '../scope/names';
import type { Node } from '../syntax/nodes';
import type { Range } from '../syntax/range';
import type { SourceFile } from '../syntax/source-file';
import { walk } from '../syntax/walk';
import { Editor, type Changes, type Workspace } from './editor';
import { FreshNames } from './fresh-names';
import { Imports, isRuntimeModule } from './imports';
import { Layout } from './layout';
import { DEFAULT_SUPPORT_PACKAGE, type ConfiguredPlugin, type Context, type Neighbour } from './plugin';

export interface Finding {
  readonly kind: 'rewrite' | 'lint' | 'skip' | 'error';
  readonly plugin: string;
  readonly range: Range;
  readonly message: string;
  readonly help?: string;
  /** For a skip: the imports that the plugin looked into at this site, and that could not be loaded. */
  readonly unseen?: readonly string[];
  /** If asked for, and if the site is in the original text: what makes this one rewrite on its own. */
  readonly changes?: Pick<Changes, 'edits' | 'supportModules'>;
}

export interface Proposal extends Changes {
  readonly finding: Finding;
  /** The node that was being visited. */
  readonly node: Node;
  /** Whether it lowers proposed syntax, so that to leave it out is an error. */
  readonly isRequired: boolean;
}

export interface RoundSettings {
  readonly plugins: readonly ConfiguredPlugin[];
  readonly loadModule: ModuleLoader;
  readonly supportNameOf?: Workspace['supportNameOf'];
  /** Stops after this many rounds, whether or not there is work left. */
  readonly rounds?: number;
  readonly wantsFixes?: boolean;
  /** Whether to take a rewrite, a lint or a skip, given its place in the original text. */
  readonly isWanted?: (finding: Finding) => boolean;
  readonly mayImportPhobos?: () => boolean;
  readonly neighboursWith?: (word: string) => Iterable<Neighbour>;
  /** If given, the output gets `#line` directives, so that compilers report this path and the original lines. */
  readonly originalPath?: string;
}

export interface Answers {
  readonly proposals: Proposal[];
  /** Skips and lints. */
  readonly notes: Finding[];
  readonly errors: Finding[];
  readonly imports: ImportPlacer;
}

export type ImportPlacer = Pick<Imports, 'editsFor'>;

type Handler = (node: Node) => void;

const NO_HANDLERS: readonly Handler[] = [];

export function runRound(
  file: SourceFile,
  settings: RoundSettings,
  lineDirectiveAt?: Workspace['lineDirectiveAt'],
): Answers {
  const { plugins, loadModule, supportNameOf = ({ name }) => `${DEFAULT_SUPPORT_PACKAGE}.${name}` } = settings;
  const unseen = new Set<string>();
  const names = new Names(file, (moduleName, isGuess) => {
    const loaded = loadModule(moduleName);
    if (!loaded && !isGuess) unseen.add(moduleName);
    return loaded;
  });
  const layout = new Layout(file);
  const freshNames = new FreshNames(file, names);
  const imports = new Imports(file, names, freshNames, layout);
  const workspace = { file, layout, freshNames, imports, supportNameOf, lineDirectiveAt };
  const proposals: Proposal[] = [];
  const answers: Answers = { proposals, notes: [], errors: [], imports: importPlacer(file, layout, proposals) };

  const handlers = new Map<string, Handler[]>();
  for (const configured of plugins) {
    for (const [kind, handler] of handlersOf(configured, workspace, names, unseen, answers, settings)) {
      handlers.set(kind, [...(handlers.get(kind) ?? []), handler]);
    }
  }
  const visit = (node: Node) => {
    if (!file.isInFocus(node)) return false;
    for (const handler of handlers.get(node.kind) ?? NO_HANDLERS) handler(node);
    return true;
  };
  if (handlers.size > 0) walk(file.tree, visit);
  return answers;
}

/** It outlives the round, so it has none of what the round learns of names, which takes a kilobyte for each site. */
function importPlacer(file: SourceFile, layout: Layout, proposals: readonly Proposal[]): ImportPlacer {
  const names = new Names(file, () => undefined);
  return new Imports(file, names, new FreshNames(file, names), layout, proposals);
}

function handlersOf(
  { plugin, options }: ConfiguredPlugin,
  workspace: Workspace,
  names: Names,
  unseen: Set<string>,
  answers: Answers,
  settings: RoundSettings,
) {
  let current: Node;
  let hasFailed = false;
  const finding = (kind: Finding['kind'], { start, end }: Range, message: string, help?: string): Finding => ({
    kind,
    plugin: plugin.name,
    range: { start, end },
    message,
    help,
  });
  const context: Context = {
    file: workspace.file,
    names,
    options,
    *filesWith(word) {
      yield { file: workspace.file, names };
      yield* settings.neighboursWith?.(word) ?? [];
    },
    mayImportPhobos: () => !isRuntimeModule(workspace.file.moduleName) && (settings.mayImportPhobos?.() ?? true),
    rewrite(site, message, build) {
      const editor = new Editor(workspace, current);
      build(editor);
      if (editor.obstacle) {
        const { reason, help } = editor.obstacle;
        // Proposed syntax that stays is not D, so it is more than a skip.
        if (plugin.syntax) answers.errors.push(finding('error', site, reason, help));
        else answers.notes.push(finding('skip', site, reason, help));
        return;
      }
      const changes = editor.finish();
      const isSameText = changes.edits.every((edit) => edit.text === workspace.file.textOf(edit));
      if (isSameText && workspace.imports.editsFor(changes.imports).length === 0) return;
      answers.proposals.push({
        ...changes,
        node: current,
        isRequired: plugin.syntax !== undefined,
        finding: finding('rewrite', site, message),
      });
    },
    report: (site, message) => void answers.notes.push(finding('lint', site, message)),
    skip: (site, reason) => void answers.notes.push({ ...finding('skip', site, reason), unseen: [...unseen] }),
    error: (site, message, help) => void answers.errors.push(finding('error', site, message, help)),
  };
  return Object.entries(plugin.visitor).map(([kind, visit]): [string, Handler] => [
    kind,
    (node) => {
      if (hasFailed) return;
      if (unseen.size > 0) unseen.clear();
      try {
        const result: unknown = (visit as (node: Node, context: Context) => unknown)((current = node), context);
        if (result instanceof Promise) {
          result.catch(() => {});
          throw new TypeError('a visitor cannot be async');
        }
      } catch (thrown) {
        hasFailed = true;
        const cause = thrown instanceof Error ? thrown.message : String(thrown);
        answers.errors.push(
          finding('error', node, `the plugin failed: ${cause}`, 'this is a fault in the plugin, not in the file'),
        );
      }
    },
  ]);
}
