// The operator methods of D1, and the templates that replace them.

export const FAMILIES = ['opUnary', 'opBinary', 'opBinaryRight', 'opOpAssign'] as const;
export type Family = (typeof FAMILIES)[number];

export interface Operator {
  readonly name: string;
  readonly family: Family;
  readonly symbol: string;
}

const UNARY = { opNeg: '-', opPos: '+', opCom: '~', opStar: '*', opPostInc: '++', opPostDec: '--' };
const BINARY = {
  opAdd: '+',
  opSub: '-',
  opMul: '*',
  opDiv: '/',
  opMod: '%',
  opPow: '^^',
  opAnd: '&',
  opOr: '|',
  opXor: '^',
  opShl: '<<',
  opShr: '>>',
  opUShr: '>>>',
  opCat: '~',
  opIn: 'in',
};

export const OPERATORS: readonly Operator[] = [
  ...Object.entries(UNARY).map(([name, symbol]): Operator => ({ name, symbol, family: 'opUnary' })),
  ...Object.entries(BINARY).flatMap(([name, symbol]): Operator[] => [
    { name, symbol, family: 'opBinary' },
    { name: `${name}_r`, symbol, family: 'opBinaryRight' },
    ...(symbol === 'in' ? [] : [{ name: `${name}Assign`, symbol, family: 'opOpAssign' } as const]),
  ]),
];

export const OLD_NAME = new RegExp(`\\b(${OPERATORS.map(({ name }) => name).join('|')})\\b`);

/** The operator that D1 tried with the operands swapped, if there was no other match. */
export function mirrorOf({ family, symbol }: Operator): Operator | undefined {
  if (!['+', '*', '&', '|', '^'].includes(symbol) || !family.startsWith('opBinary')) return undefined;
  return OPERATORS.find(
    (other) => other.symbol === symbol && other.family !== family && other.family.startsWith('opBinary'),
  );
}

/** `++a` meant `a += 1`, and `a++` had a method of its own. */
export const STEPS: Readonly<Record<string, { postfix: string; prefix: string } | undefined>> = {
  '++': { postfix: 'opPostInc', prefix: 'opAddAssign' },
  '--': { postfix: 'opPostDec', prefix: 'opSubAssign' },
};
