import type { Node, WithStatement } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { membersOf } from './declarations';
import { isStandardModule, type Definition, type Definitions, type ModuleLoader } from './definition';
import { Program, type Evaluator } from './evaluator';
import { definitionsIn } from './found';
import { reachesWord } from './import-graph';
import { lookUp, withMayDeclare } from './lookup';
import type { Meaning } from './meaning';
import { fieldsOf, isPlainData } from './plain-data';
import { areExportOf, definitionsOf, refersTo } from './references';
import type { TypeInfo } from './type-info';

/**
 * Answers questions about names from their declarations, in this file and in the modules it imports.
 * "Unknown" is a normal answer: past a string mixin, in generic code, or when an import can't be found.
 */
export class Names {
  private readonly evaluator: Evaluator;
  private readonly isNamed = new Map<string, boolean>();
  private readonly reached = new Map<string, boolean>();
  private ownCode?: Names;

  /** @internal */
  constructor(
    private readonly file: SourceFile,
    load: ModuleLoader,
    ignores?: (moduleName: string) => boolean,
  ) {
    this.evaluator = new Program(load, ignores).root;
  }

  /** The same, but with druntime and Phobos unknown. It spares reading them, where only the user's code matters. */
  get withoutStandardLibrary(): Names {
    const { load } = this.evaluator;
    return (this.ownCode ??= new Names(
      this.file,
      (moduleName, isGuess) => (isStandardModule(moduleName) ? undefined : load(moduleName, isGuess)),
      isStandardModule,
    ));
  }

  /** Whether the text of this file, or of a module that it imports at any remove, holds `word`. */
  reachesWord(word: string): boolean {
    if (!this.reached.has(word)) this.reached.set(word, reachesWord(this.file, this.evaluator.load, word));
    return this.reached.get(word)!;
  }

  /** The declarations that an identifier, a member or a template instance names. Undefined if unknown. */
  definitionsOf(node: Node, file = this.file): Definitions {
    return definitionsOf(this.evaluator, file, node);
  }

  /** The declarations that `name` would find if it were written at `site`. Undefined if unknown. */
  lookup(name: string, site: Node): Definitions {
    return lookUp(this.evaluator, this.file, site, name);
  }

  /** Whether `node` surely names what `module` exports as `name`. */
  refersTo(node: Node, module: string, name: string): boolean {
    return refersTo(this.evaluator, this.file, node, module, name);
  }

  /** What a type or an expression stands for, through aliases. Pass `file` for a node of another module. */
  meaningOf(node: Node, file = this.file): Meaning {
    return this.evaluator.meaningOf(file, node);
  }

  /** As `meaningOf`, for an expression that is evaluated: there, a function's name is a call. */
  valueOf(node: Node, file = this.file): Meaning {
    return this.evaluator.valueOf(file, node);
  }

  meaningOfDefinition(definition: Definition): Meaning {
    return this.evaluator.meaningOfAll([definition]);
  }

  /**
   * The members called `name` of an aggregate, enum or template. Undefined if a mixin or a base could hide one.
   * The special members are called `this`, `this(this)`, `~this` and `alias this`.
   */
  membersOf(owner: Pick<Definition, 'file' | 'node'>, name: string): Definitions {
    return definitionsIn(membersOf(this.evaluator, owner, { name, avoidsMixins: true }));
  }

  /** An aggregate's own fields, in order. Undefined if a mixin could add more. */
  fieldsOf(owner: Pick<Definition, 'file' | 'node'>): Definitions {
    return fieldsOf(this.evaluator, owner);
  }

  /** Whether values of the type are surely made, copied, assigned and dropped without running any code. */
  isPlainData(type: TypeInfo): boolean {
    return isPlainData(this.evaluator, type);
  }

  /** @internal */
  withMayDeclare(statement: WithStatement, name: string): boolean {
    return withMayDeclare(this.evaluator, this.file, statement, name);
  }

  /** @internal Whether `name`, written at `site`, would mean what `module` exports. */
  isImported(site: Node, module: string, name: string): boolean {
    // Searching means loading every import in sight. If the module is not named here, importing it again does no harm.
    if (!this.isNamed.has(module))
      this.isNamed.set(module, this.file.text.includes(module) || this.file.moduleName === module);
    if (!this.isNamed.get(module)) return false;
    const found = lookUp(this.evaluator, this.file, site, name, { assumedModule: module, mustBeDeclared: true });
    return areExportOf(this.evaluator, found, module, name);
  }
}
