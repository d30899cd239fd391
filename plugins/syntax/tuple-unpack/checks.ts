// The rules of DIP 1053 that a pattern can break by itself.
import { QUALIFIERS, type Context, type Range } from 'dmeta';
import { has, outline, type Unpacking } from './patterns';

export interface Fault {
  readonly site: Range;
  readonly message: string;
  readonly help?: string;
}

export type Place = 'declaration' | 'loop' | 'parameter';

const ANYWHERE = [...QUALIFIERS, 'auto', 'ref', 'scope'];
const ON_COMPONENTS: Record<Place, readonly string[]> = {
  declaration: ANYWHERE,
  loop: ANYWHERE,
  parameter: [...ANYWHERE, 'in', 'return'],
};

export const STORAGE_CLASSES = [...ANYWHERE, 'static', 'enum', '__gshared'];

export function faultsIn({ pattern, variables, counts }: Unpacking, place: Place, { file }: Context): Fault[] {
  const faults: Fault[] = [];
  for (const { pattern: part } of counts) {
    const [first, second] = part.items;
    if (first && !second && file.tokenAfter(first).kind !== ',')
      faults.push({
        site: part,
        message: 'a pattern of one component needs a comma',
        help: `write \`${outline(part)}\``,
      });
    for (const attribute of part.items.flatMap(({ attributes }) => attributes)) {
      if (ON_COMPONENTS[place].includes(attribute.name)) continue;
      const fitsWhole = place === 'declaration' && [...STORAGE_CLASSES, '@'].includes(attribute.name);
      faults.push({
        site: attribute,
        message: `\`${file.textOf(attribute)}\` cannot apply to one component of a pattern`,
        help: fitsWhole ? 'put it before the whole declaration' : undefined,
      });
    }
  }
  if (place === 'parameter') {
    for (const attribute of pattern.attributes.filter(({ name }) => name === 'lazy' || name === 'out'))
      faults.push({ site: attribute, message: `a parameter that is \`${attribute.name}\` cannot be unpacked` });
  }
  for (const variable of variables) {
    const { node, attributes } = variable;
    const { text } = node.name;
    if (attributes.some((attribute) => attribute.name === 'auto' && file.tokenAfter(attribute).kind === 'ref'))
      faults.push({ site: node, message: `\`${text}\` cannot be \`auto ref\``, help: 'choose `auto` or `ref`' });
    if (place === 'declaration' && !node.type && !has(variable, ...STORAGE_CLASSES))
      faults.push({
        site: node,
        message: `\`${text}\` needs a type or a storage class`,
        help: `write \`auto ${text}\``,
      });
  }
  return faults;
}

/** Reports each fault, and tells whether there was any. */
export function refuses(faults: readonly Fault[], context: Context): boolean {
  for (const { site, message, help } of faults) context.error(site, message, help);
  return faults.length > 0;
}
