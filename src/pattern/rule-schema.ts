import { NODE_KINDS } from '../syntax/nodes/kinds';

type OneOrMore<Item> = Item | readonly Item[];

/** A condition on one node. All its keys must hold. */
export interface ConstraintData {
  readonly pattern?: string;
  readonly kind?: OneOrMore<string>;
  readonly regex?: string;
  readonly resolvesTo?: string;
  readonly meaning?: OneOrMore<string>;
  readonly type?: OneOrMore<string>;
  readonly inside?: RelationData;
  readonly has?: RelationData;
  readonly not?: ConstraintData;
  readonly any?: readonly ConstraintData[];
  readonly all?: readonly ConstraintData[];
}

export interface RelationData extends ConstraintData {
  readonly stopBy?: 'neighbor' | 'end' | ConstraintData;
}

export interface RuleData extends ConstraintData {
  readonly id: string;
  readonly message: string;
  readonly note?: string;
  readonly rule?: ConstraintData;
  readonly constraints?: Readonly<Record<string, ConstraintData>>;
  readonly fix?: string;
  readonly imports?: Readonly<Record<string, OneOrMore<string>>>;
  readonly dropsImport?: boolean;
  readonly syntax?: readonly string[];
  readonly examples?: {
    readonly valid?: readonly string[];
    readonly invalid?: readonly (string | { readonly code: string; readonly fixed: string })[];
  };
}

const TEXT = { type: 'string' };
const CONSTRAINT = { $ref: '#/definitions/constraint' };
const RELATION = { $ref: '#/definitions/relation' };

function oneOrMore(item: object, description: string) {
  return { description, if: { type: 'array' }, then: { type: 'array', items: item, minItems: 1 }, else: item };
}

const TYPES = [
  'slice',
  'staticArray',
  'associativeArray',
  'pointer',
  'aggregate',
  'enum',
  'function',
  'delegate',
  'fundamental',
  'bool',
  'byte',
  'ubyte',
  'short',
  'ushort',
  'int',
  'uint',
  'long',
  'ulong',
  'size_t',
  'ptrdiff_t',
  'char',
  'wchar',
  'dchar',
  'float',
  'double',
  'real',
];

const CONSTRAINT_KEYS = {
  pattern: { ...TEXT, description: 'D code, with $NAME for one node and $$$NAMES for a list.' },
  kind: oneOrMore({ enum: NODE_KINDS }, "The node's kind, as `dmeta parse --json` shows it."),
  regex: { ...TEXT, description: "A regular expression that is found in the node's text." },
  resolvesTo: {
    ...TEXT,
    pattern: '^\\w+(\\.\\w+)+$',
    description: 'The module and name that it surely means, as in std.meta.staticMap.',
  },
  meaning: oneOrMore(
    { enum: ['type', 'value', 'sequence', 'symbol', 'module', 'single'] },
    'What it is known to stand for.',
  ),
  type: oneOrMore({ enum: TYPES }, 'The type that it is known to have.'),
  inside: RELATION,
  has: RELATION,
  not: CONSTRAINT,
  any: { type: 'array', items: CONSTRAINT, minItems: 1 },
  all: { type: 'array', items: CONSTRAINT, minItems: 1 },
};

function mapping(properties: object, more: object = { minProperties: 1 }) {
  return { type: 'object', additionalProperties: false, properties, ...more };
}

const STOP_BY = { if: TEXT, then: { enum: ['neighbor', 'end'] }, else: CONSTRAINT };
const EXAMPLE = { if: TEXT, else: mapping({ code: TEXT, fixed: TEXT }, { required: ['code', 'fixed'] }) };

export const RULE_SCHEMA = {
  ...mapping(
    {
      $schema: TEXT,
      id: { ...TEXT, pattern: '^[\\w-]+$', description: 'The name in messages and in suppression comments.' },
      message: { ...TEXT, description: 'What to say at each match. It may use the variables.' },
      note: { ...TEXT, description: 'More, for `dmeta explain`.' },
      ...CONSTRAINT_KEYS,
      rule: CONSTRAINT,
      constraints: { type: 'object', additionalProperties: CONSTRAINT, description: 'A condition for each variable.' },
      fix: { ...TEXT, description: 'The replacement. Without one, the rule is a lint.' },
      imports: { type: 'object', additionalProperties: oneOrMore(TEXT, 'Names of this module that the fix uses.') },
      dropsImport: {
        type: 'boolean',
        description: 'Whether to remove the import of the name that the match starts with, once it is unused.',
      },
      syntax: {
        type: 'array',
        items: TEXT,
        description: 'Built-in syntax plugins whose syntax the rule is written in.',
      },
      examples: mapping({ valid: { type: 'array', items: TEXT }, invalid: { type: 'array', items: EXAMPLE } }),
    },
    { required: ['id', 'message'] },
  ),
  definitions: { constraint: mapping(CONSTRAINT_KEYS), relation: mapping({ ...CONSTRAINT_KEYS, stopBy: STOP_BY }) },
};
