// Chooses the bridges that a type needs.
import type { Definition, Editor, Names } from 'dmeta';
import { aliasTo, stepForwarder, swappingForwarder, yieldingForwarder } from './bridges';
import { isDeclaredIn, operandOf, type Method, type Owner } from './methods';
import { FAMILIES, mirrorOf, OLD_NAME, STEPS, type Family } from './operators';

interface Bridge {
  readonly family: Family;
  readonly method: Method;
  readonly write: (edit: Editor) => string;
}

export interface Plan {
  readonly bridges: Bridge[];
  readonly skips: { readonly method: Method; readonly reason: string }[];
}

export function planFor(owner: Owner, all: readonly Method[], names: Names): Plan {
  const methods = all
    .filter((method) => all.find(({ name }) => name === method.name) === method)
    .map((method) => {
      return { ...method, isConditional: all.every((other) => other.name !== method.name || other.isConditional) };
    });
  const plan: Plan = { bridges: [], skips: [] };
  const existing = new Map(FAMILIES.map((family) => [family, names.membersOf(owner, family)]));
  // A family that is declared here hides the inherited one, so it is declared whole, and only over bridges.
  const isOpen = (family: Family) =>
    existing.get(family)?.every((other) => !isDeclaredIn(other, owner) && isBridge(other));

  const subtypes = names.membersOf(owner, 'alias this') ?? [];
  const target = targetOf(subtypes);

  const wanted: Bridge[] = [];
  for (const method of methods) {
    const { family, symbol, name } = method;
    const present = existing.get(family);
    const skip = (reason: string) => method.base ?? plan.skips.push({ method, reason });
    const prefix = STEPS[symbol]?.prefix;
    if (!present) skip(`a mixin or a base that cannot be read may declare \`${family}\``);
    else if (prefix && present.every(isBridge) && stepperOf(symbol, methods, owner, names)) {
      skip(`\`a${symbol}\` now means \`a ${symbol[0]}= 1\`; generic code must call \`${name}\` by name`);
    } else if (!isOpen(family)) {
      const isCovered = present.some((other) => mayCover(other, method));
      if (!isCovered && !prefix) skip(`the type has an \`${family}\` already; add \`${symbol}\` to it`);
    } else if (family === 'opUnary' && subtypes.length > 0) {
      skip('an `opUnary` would hide the unary operators that come through `alias this`');
    } else if (subtypes.length > 0 && !target) {
      skip('an `alias this` under a condition may serve the operator');
    } else {
      wanted.push({
        family,
        method,
        write: (edit) => (target ? yieldingForwarder(method, target, edit) : aliasTo(method)),
      });
      const swapped = swappedBridge(method, methods, target, names);
      // A base that has one side and not the other has been modernized without the swap.
      const isInStep = swapped && (present.length === 0 || existing.get(swapped.family)?.length !== 0);
      if (swapped && isInStep && isOpen(swapped.family)) wanted.push(swapped);
    }
  }
  const unary = wanted.find(({ family }) => family === 'opUnary');
  for (const symbol of Object.keys(STEPS)) {
    const stepper = unary && stepperOf(symbol, methods, owner, names);
    if (!stepper) continue;
    wanted.push({
      family: 'opUnary',
      method: stepper === true ? unary.method : stepper,
      write: () => stepForwarder(symbol),
    });
  }
  for (const family of FAMILIES) {
    const bridges = wanted.filter((bridge) => bridge.family === family);
    // Lookup stops at the first base that has the name, so two bases need joining too.
    const bases = new Set(bridges.map(({ method }) => method.base));
    if (bases.has(undefined) || bases.size > 1) plan.bridges.push(...bridges);
  }
  return plan;
}

/** The old method that `++a` or `--a` may reach as `a += 1`, or true if that is a template of the user's. */
export function stepperOf(symbol: string, methods: readonly Method[], owner: Owner, names: Names): Method | boolean {
  if (names.membersOf(owner, 'opOpAssign')?.some((other) => !isBridge(other))) return true;
  const method = methods.find(({ name }) => name === STEPS[symbol]?.prefix);
  return method?.definitions.some((definition) => operandOf(definition, names) !== 'own') ? method : false;
}

/** The member that `alias this` names, if it is the same under every condition. */
function targetOf([only, ...others]: readonly Definition[]): string | undefined {
  const isSure = only?.node.kind === 'AliasThis' && !only.isConditional && others.length === 0;
  return isSure ? only.file.textOf(only.node.target) : undefined;
}

function swappedBridge(
  method: Method,
  methods: readonly Method[],
  target: string | undefined,
  names: Names,
): Bridge | undefined {
  const mirror = mirrorOf(method);
  if (!mirror) return undefined;
  const { family } = mirror;
  const opposite = methods.find(({ name }) => name === mirror.name);
  const operands = method.definitions.map((definition) => operandOf(definition, names));
  // The other operand has the same method, and needs no swap.
  if (operands.every((operand) => operand === 'own')) return undefined;
  if (opposite && takeTheSame(method, opposite)) return undefined;
  const mayHaveRival = opposite || operands.some((kind) => kind !== 'built-in') || target;
  if (!mayHaveRival) return { family, method, write: () => aliasTo(method, mirror) };
  return { family, method, write: (edit) => swappingForwarder(method, mirror, Boolean(opposite), target, edit) };
}

/** Whether `opposite` has an overload for each of `method`'s, leaving nothing to swap. */
function takeTheSame(method: Method, opposite: Method): boolean {
  const signature = ({ file, node }: Definition) => {
    if (node.kind !== 'FunctionDeclaration' || node.templateParameters) return undefined;
    const types = node.parameters.items.map((item) => (item.kind === 'Parameter' && item.type) || item);
    return [...types, ...node.memberAttributes].map((part) => file.textOf(part)).join();
  };
  const taken = opposite.definitions
    .filter(({ isConditional }) => !isConditional)
    .map(signature)
    .filter(Boolean);
  return method.definitions.every((definition) => taken.includes(signature(definition)));
}

function isBridge({ file, node }: Definition): boolean {
  const text = file.textOf(node);
  if (Object.keys(STEPS).some((symbol) => text === stepForwarder(symbol))) return true;
  const hasShape = node.kind === 'AliasBinding' || /\{ alias \w+ = \w+; \}$|this This, Other\)/.test(text);
  return hasShape && /^[^)]*\(string op : "/.test(text) && OLD_NAME.test(text);
}

/** Whether a template names the method or its operator, or is written for every operator. */
function mayCover({ file, node }: Definition, { name, symbol }: Method): boolean {
  const text = file.textOf(node);
  return text.includes(name) || text.includes(`"${symbol}"`) || !/(==|:)\s*"/.test(text);
}
