// How an `opCall` can hand its parameters on to the method.
import { hasAttribute, holds, type Constructor, type Names, type Node } from 'dmeta';
import { holdsMixin } from './mixins';
import { type Struct } from './struct';

/** Whether a by-value parameter is neither plain data nor can be lent to the method by `ref`. */
export function needsMove(
  parameter: Node,
  ctor: Constructor,
  struct: Struct,
  delegates: boolean,
  names: Names,
): boolean {
  if (!isElaborateValue(parameter, struct, names)) return false;
  const noticesRef = (node: Node) =>
    node.kind === 'FunctionLiteral' ||
    (node !== ctor && node.kind === 'FunctionDeclaration') ||
    ('text' in node && /^(forward|isRef)$/.test(node.text));
  return (
    delegates ||
    hasAttribute(parameter, 'auto') ||
    (parameter.kind === 'Parameter' && parameter.isVariadic) ||
    holdsMixin(ctor) ||
    holds(ctor, noticesRef)
  );
}

export function isElaborateValue(parameter: Node, { file }: Struct, names: Names): boolean {
  if (parameter.kind !== 'Parameter' || !parameter.type) return false;
  const isByReference =
    ['ref', 'out', 'lazy'].some((name) => hasAttribute(parameter, name)) && !hasAttribute(parameter, 'auto');
  const meaning = names.meaningOf(parameter.type, file);
  return (
    !isByReference && (hasAttribute(parameter, 'auto') || meaning.kind !== 'type' || !names.isPlainData(meaning.type))
  );
}
