import type { Node } from '../syntax/nodes';
import { contains } from '../syntax/range';
import type { SourceFile } from '../syntax/source-file';
import { resultOfCalling } from './calls';
import { meaningOfDefinition } from './declared';
import type { Definition, Definitions, ModuleLoader, Owner } from './definition';
import { meaningOfNode } from './expressions';
import { anyOf, typeIn, UNKNOWN, type Meaning } from './meaning';
import type { TypeInfo } from './type-info';

/** Deeper than this the answer is "unknown", which spares the stack on long generated chains. */
const MAX_DEPTH = 100;

/** An instance that is made from within this many others gets no arguments, so a recursive template comes to an end. */
const MAX_GENERATION = 4;

/** What all the evaluators of one question share. */
export class Program {
  readonly root: Evaluator = new Evaluator(this);
  readonly searching = new Set<Node>();
  depth = 0;

  /** `ignores` names the modules that are not read on purpose, and are taken to add no overloads. */
  constructor(
    readonly load: ModuleLoader,
    readonly ignores: (moduleName: string) => boolean = () => false,
  ) {}
}

/** The meanings of a template's parameters, by their nodes. One that is missing could be anything. */
export type Bindings = ReadonlyMap<Node, Meaning | 'default'>;

/** Where a template is mixed in. */
export interface Host extends Pick<Owner, 'file' | 'node'> {
  readonly e: Evaluator;
}

interface Instance {
  readonly template: Pick<Owner, 'file' | 'node'>;
  /** The evaluator of the code around the template. */
  readonly outer: Evaluator;
  readonly generation: number;
  readonly bind: () => Bindings;
  readonly host?: Host;
}

/**
 * Works out meanings across modules, each once. A meaning that depends on itself is unknown. The root sees every
 * template as it is written; each of the others sees one instance of a template, with its arguments.
 */
export class Evaluator {
  private readonly ofNodes = new Map<Node, Meaning>();
  private readonly ofDefinitions = new Map<Node, Meaning>();
  private readonly notes = new Map<Node, unknown>();
  private bound?: Bindings;

  constructor(
    readonly program: Program,
    private readonly instance?: Instance,
  ) {}

  get root(): Evaluator {
    return this.program.root;
  }

  get isMixin(): boolean {
    return this.instance?.host !== undefined;
  }

  get load(): ModuleLoader {
    return this.program.load;
  }

  meaningOf(file: SourceFile, node: Node): Meaning {
    const e = this.around(file, node);
    return e.once(e.ofNodes, node, () => meaningOfNode(e, file, node), UNKNOWN);
  }

  meaningOfAll(definitions: Definitions): Meaning {
    return anyOf(
      definitions?.map((definition) => {
        const e = this.of(definition);
        return e.once(e.ofDefinitions, definition.node, () => meaningOfDefinition(e, definition), UNKNOWN);
      }) ?? [],
    );
  }

  /** The meaning of an expression that is evaluated: there, a function's name is a call. */
  valueOf(file: SourceFile, node: Node): Meaning {
    return this.evaluated(this.meaningOf(file, node));
  }

  evaluated(meaning: Meaning): Meaning {
    return meaning.kind === 'symbol' ? resultOfCalling(this, meaning, []) : meaning;
  }

  typeOf(file: SourceFile, node: Node): TypeInfo {
    return typeIn(this.valueOf(file, node));
  }

  /** The evaluator for the code of a definition. */
  of({ instance }: Pick<Definition, 'instance'>): Evaluator {
    return instance ?? this.root;
  }

  /** A declaration that was found from here, tied to the instance that it is part of. */
  located(definition: Definition): Definition {
    const e = this.around(definition.file, definition.node);
    return e.instance ? { ...definition, instance: e } : definition;
  }

  /** The instance of `template` that this code is in, if it is known. */
  instanceOf(template: Node): Evaluator | undefined {
    return this.instance?.template.node === template ? this : this.instance?.outer.instanceOf(template);
  }

  /** The template's own definition, as an instance that is made from here. `bind` is called when needed. */
  instantiated(template: Definition, bind: () => Bindings, host?: Host): Definition {
    const own = this.of(template);
    const outer = own.instance?.template.node === template.node ? own.instance.outer : own;
    const generation = (this.instance?.generation ?? 0) + 1;
    const isGeneric = !host && (generation > MAX_GENERATION || bind().size === 0);
    const instance = isGeneric ? outer : new Evaluator(this.program, { template, outer, generation, bind, host });
    return { ...template, instance: instance.instance && instance };
  }

  /** What the parameters of `template` stand for here. */
  bindingsOf(template: Node): Bindings | undefined {
    const e = this.instanceOf(template);
    return e && (e.bound ??= e.instance!.bind());
  }

  hostOf(template: Node): Host | undefined {
    return this.instanceOf(template)?.instance!.host;
  }

  /** The module that code belongs to, which for a mixin is the one that mixes it in. */
  homeOf({ file, node }: { readonly file: SourceFile; readonly node?: Node }): SourceFile {
    const { instance } = node ? this.around(file, node) : this;
    if (!instance || instance.template.file !== file) return file;
    return instance.host ? instance.host.e.homeOf(instance.host) : instance.outer.homeOf({ file, node });
  }

  /** Runs a search, or gives `onCycle` if the same search is already under way. */
  guarded<Result>(key: Node, onCycle: Result, search: () => Result): Result {
    const { searching } = this.program;
    if (searching.has(key)) return onCycle;
    searching.add(key);
    try {
      return search();
    } finally {
      searching.delete(key);
    }
  }

  /** Works out one more fact about a node, once. While that is under way, the fact is `meanwhile`. */
  remembered<Fact>(node: Node, meanwhile: Fact, compute: () => Fact, onDepth = meanwhile): Fact {
    return this.once(this.notes as Map<Node, Fact>, node, compute, meanwhile, onDepth);
  }

  /** The innermost of this instance and those around it that holds the node. */
  private around(file: SourceFile, node: Node): Evaluator {
    const { instance } = this;
    if (!instance) return this;
    const { template } = instance;
    const isInside = template.file === file && template.node !== node && contains(template.node, node);
    return isInside ? this : instance.outer.around(file, node);
  }

  private once<Fact>(
    known: Map<Node, Fact>,
    key: Node,
    compute: () => Fact,
    meanwhile: Fact,
    onDepth = meanwhile,
  ): Fact {
    if (known.has(key)) return known.get(key)!;
    if (this.program.depth >= MAX_DEPTH) return onDepth;
    known.set(key, meanwhile);
    this.program.depth++;
    try {
      const fact = compute();
      known.set(key, fact);
      return fact;
    } finally {
      this.program.depth--;
    }
  }
}
