// How a head becomes a cursor of the support module, and how its variables are bound to it.
import path from 'node:path';
import {
  code,
  hasAttribute,
  isCustom,
  join,
  type Code,
  type Editor,
  type ForeachVariable,
  type Names,
  type SupportModule,
} from 'dmeta';
import type { Head } from './syntax';

export const SUPPORT: SupportModule = { name: 'parallel', path: path.join(__dirname, 'parallel.d'), version: 2 };

/** These compilers have no `ref` locals, so a `ref` variable is bound by a loop of one turn around the body. */
export interface Bindings {
  readonly loops: Code[];
  readonly declarations: Code[];
}

export class Cursor {
  readonly name: string;
  /** Whether it surely gives one turn for each element of an array: nothing is decoded, and no `ref` index steers it. */
  readonly isCountable: boolean;
  /** Two variables are an index and an element, or the fields of a range's tuples. The compiler may have to choose. */
  private readonly unpacks: boolean;

  constructor(
    private readonly head: Head,
    private readonly edit: Editor,
    names: Names,
  ) {
    const { variables, aggregate } = head;
    this.name = edit.freshName(`${variables.at(-1)!.name.text}At`);
    const meaning = aggregate.kind === 'Interval' ? undefined : names.valueOf(aggregate);
    const isArray = meaning?.kind === 'value' && (meaning.type.kind === 'slice' || meaning.type.kind === 'staticArray');
    this.unpacks = variables.length > (isArray ? 2 : 1);
    const { type } = variables.at(-1)!;
    const mayDecode = type !== null && (type.kind !== 'FundamentalType' || type.name.endsWith('char'));
    this.isCountable = isArray && !mayDecode && !variables.slice(0, -1).some((index) => hasAttribute(index, 'ref'));
  }

  declarator(isReverse: boolean): Code {
    const { variables, aggregate } = this.head;
    const { type } = variables.at(-1)!;
    const maker = (name: string) => this.helper(isReverse ? `${name}Back` : name);
    if (aggregate.kind === 'Interval') {
      const make = type ? code`${maker('typedInterval')}!(${type})` : maker('interval');
      return code`${this.name} = ${make}(${aggregate.lower}, ${aggregate.upper})`;
    }
    const needsTypes = this.unpacks || variables.some((variable) => variable.type);
    const types = needsTypes
      ? code`!(${join(
          variables.map((variable) => variable.type ?? 'void'),
          ', ',
        )})`
      : '';
    return code`${this.name} = ${maker('cursor')}${types}(${this.source()})`;
  }

  /** Like a plain loop, this keeps an array literal on the stack, and gives its elements the variable's type. */
  private source(): Code {
    const { variables, aggregate } = this.head;
    const elements = aggregate.kind === 'ArrayLiteral' ? aggregate.elements : [];
    const hasKnownLength = elements.every((element) => element.kind !== 'KeyValuePair' && !isCustom(element));
    if (elements.length === 0 || !hasKnownLength) return aggregate;
    const { type } = variables.at(-1)!;
    return code`${this.helper('onStack')}${type ? code`!(${type}, ${String(elements.length)})` : ''}(${aggregate})`;
  }

  /** Binds those of the head's variables that are `wanted`. */
  bind(wanted: readonly ForeachVariable[], into: Bindings): void {
    const { variables } = this.head;
    const item = this.unpacks ? this.edit.freshName('item') : undefined;
    if (item) into.loops.push(this.bindRef(`ref ${item}`, `${this.name}.front()`));
    for (const [index, variable] of variables.entries()) {
      if (!wanted.includes(variable)) continue;
      // As a call, it shows other plugins that the variable is no compile-time sequence.
      const value = `${this.name}.${item ? `field!${index}(${item})` : variable === variables.at(-1) ? 'front()' : 'index()'}`;
      if (hasAttribute(variable, 'ref')) into.loops.push(this.bindRef(variable, value));
      else
        into.declarations.push(
          code`${variable.type || variable.attributes.length > 0 ? '' : 'auto '}${variable} = ${value};`,
        );
    }
  }

  private bindRef(variable: Code, value: string): Code {
    return code`foreach (${variable}; ${this.helper('once')}(${value}))`;
  }

  private helper(name: string): string {
    return this.edit.importSupport(SUPPORT, name);
  }
}
