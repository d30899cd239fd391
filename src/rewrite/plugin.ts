import type { Names } from '../scope/names';
import type { SyntaxHooks } from '../syntax/hooks';
import type { CustomNode, NodeKind, NodeOf } from '../syntax/nodes';
import type { Range } from '../syntax/range';
import type { SourceFile } from '../syntax/source-file';
import type { Editor } from './editor';

/** A JSON Schema for one option. Its `default` also gives the option its TypeScript type. */
export interface OptionSchema<Value = unknown> {
  readonly description: string;
  readonly default: Value;
  readonly [keyword: string]: unknown;
}

export interface Neighbour {
  readonly file: SourceFile;
  readonly names: Names;
  /** @internal Whether its imports start from another folder than those of the file being rewritten. */
  readonly isForeign?: boolean;
}

/** What a visitor is given: the file, and the answers it has for a site. */
export interface Context<Options = unknown> {
  readonly file: SourceFile;
  readonly names: Names;
  readonly options: Options;
  /** This file, then the run's other files whose text holds `word`: where to look for the uses of a declaration. */
  filesWith(word: string): Iterable<Neighbour>;
  /** False in druntime, and in a package that does without Phobos. */
  mayImportPhobos(): boolean;
  /** Proposes the edits that `build` makes, all or none. `message` is what `dmeta check` prints at `site`. */
  rewrite(site: Range, message: string, build: (edit: Editor) => void): void;
  /** A lint: something for the user to change by hand. Like a pending rewrite, it fails `dmeta check`. */
  report(site: Range, message: string): void;
  /** The site is valid D, but the rewrite can't be shown right. */
  skip(site: Range, reason: string): void;
  /** The site is not valid D and can't be lowered. The file is not written. */
  error(site: Range, message: string, help?: string): void;
}

/** `Custom` is the union of the plugin's own nodes. */
export type Visitor<Options = unknown, Custom extends CustomNode = never> = {
  readonly [Kind in NodeKind]?: (node: NodeOf<Kind>, context: Context<Options>) => void;
} & {
  readonly [Own in Custom as Own['kind']]?: (node: Own, context: Context<Options>) => void;
};

export interface Plugin<Options = unknown, Custom extends CustomNode = never> {
  readonly name: string;
  /** One line, for `dmeta list`. */
  readonly description: string;
  /** The path of the Markdown file that `dmeta explain` prints. */
  readonly page?: string;
  readonly options?: { readonly [Name in keyof Options]: OptionSchema<Options[Name]> };
  /** A caution about these options, which a run prints once if the plugin rewrites anything. */
  notice?(options: Options): string | undefined;
  /** The plugin has no work in a file whose text holds none of these. Leave it out to see every file. */
  readonly words?: readonly string[];
  /** Each node of plain D that it acts on holds one of these names or keywords. The walk passes over all other code. */
  readonly siteWords?: readonly string[];
  /** The syntax that the plugin adds. Its visitor lowers that to plain D. */
  readonly syntax?: SyntaxHooks;
  /** The plugin's support modules. One that a file imports is written if it is missing. */
  readonly offers?: readonly SupportModule[];
  readonly visitor: Visitor<Options, Custom>;
}

export const DEFAULT_SUPPORT_PACKAGE = 'dmeta_support';

/** A D file of helpers, which dmeta copies into a project that comes to use them. */
export interface SupportModule {
  /** The last part of the module's name. The file declares itself as `module dmeta_support.NAME;`. */
  readonly name: string;
  readonly path: string;
  /** Raise it when the file changes, and keep what earlier versions offered: older copies get replaced. */
  readonly version: number;
}

/** Why a rewrite cannot be made here, and what would allow it. */
export interface Obstacle {
  readonly reason: string;
  readonly help: string;
}

/** Returns `plugin`. It exists so that the options and the visitor are typed without annotations. */
export function definePlugin<Options = object, Custom extends CustomNode = never>(
  plugin: Plugin<Options, Custom>,
): Plugin<Options, Custom> {
  return plugin;
}

/** A plugin with its options checked and their defaults filled in. */
export interface ConfiguredPlugin {
  readonly plugin: Plugin;
  readonly options: unknown;
  /** The file that it was loaded from, unless it is part of dmeta's own build or of the config. */
  readonly file?: string;
  /** What a suppression comment may call it: its own name, and those of the presets it came with. With none, no comment applies. */
  readonly names?: readonly string[];
}
