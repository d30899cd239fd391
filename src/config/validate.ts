import type { Ajv, ErrorObject } from 'ajv';
import { suggest } from '../messages/suggest';

export interface Violation {
  readonly message: string;
  readonly help?: string;
  /** The keys and indexes that lead to the value at fault. */
  readonly keys: readonly string[];
}

const TYPE_NAMES: Partial<Record<string, string>> = {
  array: 'a list',
  object: 'a mapping of keys to values',
  string: 'a string',
  boolean: 'true or false',
  number: 'a number',
  integer: 'a whole number',
};

let ajv: Ajv | undefined;

/** The first way in which `data` breaks a JSON Schema. `noun` is what its keys are called. */
export function violationOf(schema: object, data: unknown, noun: string): Violation | undefined {
  // Ajv is slow to load, and many runs have nothing to validate.
  ajv ??= new (require('ajv') as typeof import('ajv')).Ajv({
    verbose: true,
    strictTuples: false,
    allowUnionTypes: true,
    strictTypes: false,
  });
  const validate = ajv.compile(schema);
  return validate(data) ? undefined : describe(validate.errors![0]!, noun);
}

function describe(
  { keyword, instancePath, params, parentSchema, message, data }: ErrorObject,
  noun: string,
): Violation {
  const keys = instancePath.split('/').slice(1);
  if (keyword === 'additionalProperties') {
    const key = params.additionalProperty as string;
    const known = Object.keys((parentSchema?.properties as object | undefined) ?? {}).filter(
      (name) => !name.startsWith('$'),
    );
    return { message: `unknown ${noun} \`${key}\``, help: suggest(key, known), keys: [...keys, key] };
  }
  const subject = keys.length > 0 ? `\`${keys.join('.').replace(/\.(\d+)/g, '[$1]')}\`` : 'the file';
  if (keyword === 'type') {
    const types = [params.type as string | string[]].flat().map((type) => TYPE_NAMES[type] ?? type);
    return { message: `${subject} must be ${types.join(' or ')}`, keys };
  }
  if (keyword === 'enum')
    return {
      message: `${subject} cannot be \`${String(data)}\``,
      help: suggest(String(data), (params.allowedValues as unknown[]).map(String)),
      keys,
    };
  if (keyword === 'required' && /^(plugins|syntax)$/.test(keys[0]!)) {
    return {
      message: `${subject} must be a name, or a pair of a name and options`,
      help: 'write `[name, {option: value}]`',
      keys,
    };
  }
  if (keyword === 'required')
    return { message: `${subject} needs the key \`${params.missingProperty as string}\``, keys };
  return { message: `${subject} ${message}`, keys };
}
