import type { Node } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import type { Evaluator } from './evaluator';
import type { Meaning } from './meaning';

/** One declaration of a name. */
export interface Definition {
  readonly name: string;
  /** What declares it: a `Declarator`, `Parameter`, `FunctionDeclaration`, `AliasBinding`, and so on. */
  readonly node: Node;
  readonly file: SourceFile;
  /** The names of the attributes that apply, also from enclosing blocks and labels such as `private:`. */
  readonly attributes: readonly string[];
  /** Whether it stands under `static if`, `version`, `debug` or `static foreach` in its scope. */
  readonly isConditional: boolean;
  /** @internal The template instance that it is part of, or is. Without one, template parameters could be anything. */
  readonly instance?: Evaluator;
  /** @internal Whether it is a template that has been given arguments with `!`. */
  readonly isExplicit?: boolean;
  /** @internal The subject of the `with` through which it was found. */
  readonly subject?: Meaning;
}

/** Something that has members. */
export type Owner = Pick<Definition, 'file' | 'node'> & Partial<Definition>;

/** Every declaration that a name can mean: overloads, or alternatives under `static if`. Undefined is "unknown". */
export type Definitions = readonly Definition[] | undefined;

/** Finds an imported module, or returns undefined if it is missing or doesn't parse. A guess need not be imported. */
export type ModuleLoader = (moduleName: string, isGuess?: boolean) => SourceFile | undefined;

/** Whether the module is one of those that come with the compiler: druntime and Phobos. */
export function isStandardModule(moduleName: string): boolean {
  return /^(object$|(std|core|etc|ldc|gcc)(\.|$))/.test(moduleName);
}
