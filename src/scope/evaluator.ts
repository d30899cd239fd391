import type { Node } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { meaningOfDefinition } from './declared';
import type { Definition, Definitions, ModuleLoader } from './definition';
import { meaningOfNode } from './expressions';
import { Lookup } from './lookup';
import { anyOf, typeIn, UNKNOWN, type Meaning } from './meaning';
import type { TypeInfo } from './type-info';

/** Deeper than this the answer is "unknown", which spares the stack on long generated chains. */
const MAX_DEPTH = 100;

/** Works out meanings across modules, each once. A meaning that depends on itself is unknown. */
export class Evaluator {
  readonly lookup: Lookup;
  private readonly known = new Map<Node | Definition, Meaning>();
  private depth = 0;

  constructor(readonly load: ModuleLoader) {
    this.lookup = new Lookup(load, (file, type) => this.declarationsOf(file, type));
  }

  meaningOf(file: SourceFile, node: Node): Meaning {
    return this.once(node, () => meaningOfNode(this, file, node));
  }

  meaningOfAll(definitions: Definitions): Meaning {
    return anyOf(
      definitions?.map((definition) => this.once(definition, () => meaningOfDefinition(this, definition))) ?? [],
    );
  }

  /** The meaning of an expression that is evaluated: there, a function's name is a call. */
  valueOf(file: SourceFile, node: Node): Meaning {
    const meaning = this.meaningOf(file, node);
    return meaning.kind === 'symbol' ? this.resultOfCalling(meaning.definitions) : meaning;
  }

  typeOf(file: SourceFile, node: Node): TypeInfo {
    return typeIn(this.valueOf(file, node));
  }

  resultOfCalling(functions: readonly Definition[]): Meaning {
    return anyOf(
      functions.map(({ node, file, attributes }): Meaning => {
        const returned =
          node.kind === 'FunctionDeclaration' && node.returnType ? this.meaningOf(file, node.returnType) : UNKNOWN;
        return { kind: 'value', type: typeIn(returned), storage: attributes.includes('ref') ? 'variable' : 'other' };
      }),
    );
  }

  private declarationsOf(file: SourceFile, type: Node): Definitions {
    const meaning = this.meaningOf(file, type.kind === 'TemplateInstance' ? type.template : type);
    if (meaning.kind === 'symbol') return meaning.definitions;
    const named = typeIn(meaning);
    return 'definition' in named ? [named.definition] : undefined;
  }

  private once(key: Node | Definition, compute: () => Meaning): Meaning {
    let meaning = this.known.get(key);
    if (meaning) return meaning;
    if (this.depth >= MAX_DEPTH) return UNKNOWN;
    this.known.set(key, UNKNOWN);
    this.depth++;
    try {
      this.known.set(key, (meaning = compute()));
    } finally {
      this.depth--;
    }
    return meaning;
  }
}
