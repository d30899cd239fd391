// The properties that the language gives to types and values, such as `.length` and `.max`.
import { SOME_NAME } from './constant-text';
import { SOME_SEQUENCE, typeIn, value, withText, type Meaning } from './meaning';
import { qualify, scalar, typeFrom, UNKNOWN_TYPE } from './type-info';

const FLOAT_CONSTANTS = ['nan', 'infinity', 'epsilon', 'min_normal'];
const FLOAT_COUNTS = ['dig', 'mant_dig', 'max_10_exp', 'max_exp', 'min_10_exp', 'min_exp'];

export function builtInProperty(object: Meaning, name: string): Meaning | undefined {
  const type = typeIn(object);
  const isArray = object.kind === 'value' && (type.kind === 'slice' || type.kind === 'staticArray');
  if (type.kind === 'fundamental' && /float|double|real/.test(type.name)) {
    if (FLOAT_CONSTANTS.includes(name)) return value(type, 'constant');
    if (FLOAT_COUNTS.includes(name)) return value(scalar('int'), 'constant');
    if (name === 're' || name === 'im') return value();
  }
  switch (name) {
    case 'init':
      return 'type' in object ? value(type) : undefined;
    case 'tupleof':
      return SOME_SEQUENCE;
    case 'sizeof':
    case 'alignof':
    case 'offsetof':
      return value(scalar('size_t'), 'constant');
    case 'stringof':
    case 'mangleof':
      return withText(
        value(typeFrom({ kind: 'slice', element: qualify(scalar('char'), ['immutable']) }), 'constant'),
        SOME_NAME,
      );
    case 'classinfo':
    case 'outer':
      return type.kind === 'aggregate' && type.definition.node.kind === 'ClassDeclaration' ? value() : undefined;
    case 'length':
      if (object.kind === 'sequence' || type.kind === 'staticArray') return value(scalar('size_t'), 'constant');
      return type.kind === 'slice' || type.kind === 'associativeArray' ? value(scalar('size_t')) : undefined;
    case 'ptr':
    case 'funcptr':
      if (type.kind === 'delegate') return value();
      return isArray && name === 'ptr' ? value(typeFrom({ kind: 'pointer', element: type.element })) : undefined;
    case 'dup':
    case 'idup':
      if (!isArray) return undefined;
      return value(
        typeFrom({
          kind: 'slice',
          element:
            name === 'dup'
              ? { ...type.element, qualifiers: [] }
              : qualify({ ...type.element, qualifiers: [] }, ['immutable']),
        }),
      );
    case 'remove':
      return type.kind === 'associativeArray' ? value() : undefined;
    case 'keys':
    case 'values':
      if (type.kind !== 'associativeArray') return undefined;
      return value(typeFrom({ kind: 'slice', element: name === 'keys' ? (type.key ?? UNKNOWN_TYPE) : type.element }));
    case 'min':
    case 'max':
      // After a value, these may be the functions of std.algorithm.
      return object.kind === 'type' && (type.kind === 'fundamental' || type.kind === 'enum')
        ? value(type, 'constant')
        : undefined;
    default:
      return undefined;
  }
}
