// Finds what a pattern expands.
import {
  childrenOf,
  contains,
  holds,
  isFunction,
  walk,
  type ArrayType,
  type BinaryExpression,
  type Context,
  type Identifier,
  type IndexExpression,
  type MemberExpression,
  type Node,
  type TraitsExpression,
} from 'dmeta';
import { continuesChain, linksOf } from './chains';
import { isDots, isOwn } from './syntax';

/** A part of a pattern that is a sequence, or may be one as far as declarations show. */
export interface Sequence {
  readonly node: Node;
  readonly isSure: boolean;
  readonly length?: number;
  /** For a slice: what it is a slice of. */
  readonly base?: Node;
}

const hasSure = (sequences: readonly Sequence[]) => sequences.some(({ isSure }) => isSure);

const PROPERTIES = ['length', 'init', 'sizeof', 'alignof', 'offsetof', 'stringof', 'mangleof', 'ptr', 'dup', 'idup'];

export class SequenceFinder {
  private readonly found = new Map<Node, Sequence[]>();

  constructor(private readonly context: Context) {}

  /** The sequences in `pattern`, an inner one before the one that holds it. */
  in(pattern: Node): Sequence[] {
    let sequences = this.found.get(pattern);
    if (!sequences) this.found.set(pattern, (sequences = this.search(pattern, pattern)));
    return sequences;
  }

  /** For a fold's dots at `index`: whether the term is before or after them, or only the compiler can tell. */
  sideOfTerm(operands: readonly Node[], index: number): 'before' | 'after' | 'either' {
    const [before, after] = [operands[index - 1], operands[index + 1]].map((operand) =>
      operand ? this.in(operand) : [],
    );
    if (hasSure(before!) || after!.length === 0) return 'before';
    return before!.length === 0 ? 'after' : 'either';
  }

  /** Whether `node` is a name that `pattern` doesn't declare itself. */
  isFreeName(node: Node, pattern: Node): node is Identifier {
    const { names, file } = this.context;
    return (
      node.kind === 'Identifier' &&
      !names.definitionsOf(node)?.some((found) => found.file === file && contains(pattern, found.node))
    );
  }

  private search(root: Node, pattern: Node): Sequence[] {
    const sequences: Sequence[] = [];
    const finished = new Set<Node>();
    walk(root, (node) => {
      // An inner `...` has used its sequences up.
      if (isOwn(node) || finished.has(node)) return false;
      if (node.kind === 'BinaryExpression') for (const term of this.termsOf(node)) finished.add(term);
      const own = this.inName(node, pattern);
      sequences.push(...(own ?? []));
      return own === undefined;
    });
    return sequences;
  }

  private termsOf(chain: BinaryExpression): Node[] {
    if (continuesChain(this.context.file.parentOf(chain), chain)) return [];
    const operands = linksOf(chain).map(({ operand }) => operand);
    return operands.flatMap((operand, index) => {
      if (!isDots(operand)) return [];
      const side = this.sideOfTerm(operands, index);
      return [
        side === 'after' ? [] : (operands[index - 1] ?? []),
        side === 'before' ? [] : operands[index + 1]!,
      ].flat();
    });
  }

  /** Undefined if `node` is not a name, a member, an index or a `__traits`. */
  private inName(node: Node, pattern: Node): Sequence[] | undefined {
    switch (node.kind) {
      case 'Identifier':
        return this.isFreeName(node, pattern) ? this.itself(node, []) : [];
      case 'MemberExpression':
        return this.inMember(node, pattern);
      case 'IndexExpression':
      case 'ArrayType':
        return this.inBrackets(node, pattern);
      case 'TraitsExpression':
        return this.inTraits(node, pattern);
      default:
        return undefined;
    }
  }

  /** `inner`, and `node` if it may be a sequence. If it may hold one, it is one only when that turns out not to be. */
  private itself(node: Node, inner: Sequence[]): Sequence[] {
    if (hasSure(inner) || this.isOwnTemplate(node)) return inner;
    const meaning = this.context.names.meaningOf(node);
    const isExpand = meaning.kind === 'unknown' && node.kind === 'MemberExpression' && node.member.text === 'expand';
    if ((meaning.kind === 'sequence' || isExpand) && inner.length === 0) {
      return [
        {
          node,
          isSure: true,
          length: meaning.kind === 'sequence' ? (meaning.length ?? this.fieldCount(node)) : undefined,
        },
      ];
    }
    const isPossible = meaning.kind === 'sequence' || (meaning.kind === 'unknown' && !this.isTakenAsSingle(node));
    return isPossible ? [...inner, { node, isSure: false }] : inner;
  }

  /** Inside a template, its name before a `!` is the template again, and not the member of that name. */
  private isOwnTemplate(node: Node): boolean {
    const { file } = this.context;
    const parent = file.parentOf(node);
    if (node.kind !== 'Identifier' || parent?.kind !== 'TemplateInstance' || parent.template !== node) return false;
    for (const outer of file.ancestorsOf(node)) {
      if (!('templateParameters' in outer) || !outer.templateParameters) continue;
      if (holds(outer.templateParameters, (part) => part.kind === 'Name' && part.text === node.text)) return false;
      if ('name' in outer && outer.name && file.textOf(outer.name) === node.text) return true;
    }
    return false;
  }

  /** An unknown template, `new` type or method is taken at its word. If it is a sequence, the output won't compile. */
  private isTakenAsSingle(node: Node): boolean {
    const parent = this.context.file.parentOf(node);
    if (parent?.kind === 'TemplateInstance') return parent.template === node;
    if (parent?.kind === 'NewExpression') return parent.type === node;
    return parent?.kind === 'CallExpression' && parent.callee === node && node.kind === 'MemberExpression';
  }

  private inMember(node: MemberExpression, pattern: Node): Sequence[] {
    const inner = node.object ? this.search(node.object, pattern) : [];
    return PROPERTIES.includes(node.member.text) ? inner : this.itself(node, inner);
  }

  private inTraits(node: TraitsExpression, pattern: Node): Sequence[] {
    const inner = node.arguments.flatMap((argument) => this.search(argument, pattern));
    return node.arguments.some(isOwn) ? inner : this.itself(node, inner);
  }

  private inBrackets(node: IndexExpression | ArrayType, pattern: Node): Sequence[] {
    const [base, ...items] = childrenOf(node) as [Node, ...Node[]];
    const inBase = this.search(base, pattern);
    const inItems = items.flatMap((item) => this.search(item, pattern));
    const whole = inBase.find((sequence) => sequence.node === base);
    if (!whole || items.length === 0) return [...inBase, ...inItems];

    const others = inBase.filter((sequence) => sequence !== whole);
    // In `S[1 .. S.length]` the bounds are plain numbers.
    const isCounted = ({ node: part }: Sequence) => this.context.file.parentOf(part)?.kind === 'MemberExpression';
    const isSlice = items[0]!.kind === 'Interval' && !hasSure(inItems.filter((sequence) => !isCounted(sequence)));
    if (!isSlice) return [...others, ...inItems];
    const meaning = this.context.names.meaningOf(node);
    return [
      ...others,
      { node, base, isSure: whole.isSure, length: meaning.kind === 'sequence' ? meaning.length : undefined },
    ];
  }

  /** The length of `.tupleof`, for a struct that can't have a hidden field for its context. */
  private fieldCount(node: Node): number | undefined {
    const { names } = this.context;
    if (node.kind !== 'MemberExpression' || node.member.text !== 'tupleof' || !node.object) return undefined;
    const object = names.valueOf(node.object);
    if (!('type' in object) || object.type.kind !== 'aggregate') return undefined;
    const { definition } = object.type;
    const around = [definition.node, ...definition.file.ancestorsOf(definition.node)];
    const isNested = around.some(
      (outer) => isFunction(outer) || ('templateParameters' in outer && outer.templateParameters),
    );
    const hasBitFields = holds(definition.node, ({ kind }) => kind === 'BitField');
    const fields =
      definition.node.kind === 'StructDeclaration' && !isNested && !hasBitFields
        ? names.fieldsOf(definition)
        : undefined;
    return fields?.every((field) => !field.isConditional && names.meaningOfDefinition(field).kind === 'value')
      ? fields.length
      : undefined;
  }
}
