// The declarations that lead from a new operator to an old method.
import type { Editor } from 'dmeta';
import type { Method } from './methods';
import type { Operator } from './operators';

/** An alias keeps all that a method has: overloads, attributes, `ref` and virtual dispatch. */
export function aliasTo(method: Method, { family, symbol }: Operator = method): string {
  const head = `${family}(string op : "${symbol}")`;
  if (!method.isConditional) return `${visibilityOf(method)}alias ${head} = ${method.name};`;
  const constraint = `if (__traits(hasMember, typeof(this), "${method.name}"))`;
  return `${visibilityOf(method)}template ${head} ${constraint} { alias ${family} = ${method.name}; }`;
}

/** Today's D gives the operator to the `alias this` member `target` if that has it, so the old method comes second. */
export function yieldingForwarder(method: Method, target: string, edit: Editor): string {
  const other = `${edit.importName('core.lifetime', 'forward')}!other`;
  const today = spell(method, `this.${target}`, other);
  return [
    `${visibilityOf(method)}auto ref ${method.family}(string op : "${method.symbol}", this This, Other)(auto ref Other other)`,
    '{',
    `\tstatic if (__traits(compiles, ${today})) return ${today};`,
    `\telse return ${method.name}(${other});`,
    '}',
  ].join('\n');
}

function spell({ family, symbol }: Operator, own: string, other: string): string {
  if (family === 'opBinaryRight') return `${other} ${symbol} ${own}`;
  return `${own} ${symbol}${family === 'opOpAssign' ? '=' : ''} ${other}`;
}

/** Calls `method` with the operands swapped, but only if nothing takes them as written: D has no such last resort. */
export function swappingForwarder(
  method: Method,
  mirror: Operator,
  hasMirror: boolean,
  target: string | undefined,
  edit: Editor,
): string {
  const compiles = (call: string) => `__traits(compiles, (This a, Other b) => ${call})`;
  // If both sides asked for the other's template, two forwarders would ask each other for ever.
  const rival = mirror.family === 'opBinaryRight' ? 'b.opBinary!op(a)' : `b.${method.name}(a)`;
  const rivals = hasMirror ? [rival, `a.${mirror.name}(b)`] : [rival];
  if (target) rivals.push(spell(mirror, `a.${target}`, 'b'));
  return [
    `${visibilityOf(method)}auto ref ${mirror.family}(string op : "${mirror.symbol}", this This, Other)(auto ref Other other)`,
    `if (${compiles(`a.${method.name}(b)`)}${rivals.map((call) => `\n\t&& !${compiles(call)}`).join('')})`,
    '{',
    `\treturn ${method.name}(${edit.importName('core.lifetime', 'forward')}!other);`,
    '}',
  ].join('\n');
}

/** `++a` stops meaning `a += 1` once a type has any `opUnary`. */
export function stepForwarder(symbol: string): string {
  return `auto ref opUnary(string op : "${symbol}")() { return opOpAssign!"${symbol[0]}"(1); }`;
}

function visibilityOf({ definitions }: Method): string {
  const visibilities = definitions.map(({ attributes, file }) => {
    const last = attributes.findLast((name) => ['private', 'package', 'protected', 'public', 'export'].includes(name));
    // `package(a)` is wider than `package`, and a definition doesn't tell which it has.
    return last === 'package' && /\bpackage\s*\(/.test(file.text) ? undefined : last;
  });
  const shared = ['private', 'package', 'protected'].find((name) => visibilities.every((other) => other === name));
  return shared ? `${shared} ` : '';
}
