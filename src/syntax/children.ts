// Which fields of a node hold its children.
import type { Node } from './nodes';
import { NODE_KINDS } from './nodes/kinds';

/** Pushes a node's children onto a stack, the last one first. */
type Pusher = (node: Node, stack: Node[]) => void;

export function isNode(value: unknown): value is Node {
  return typeof value === 'object' && value !== null && 'kind' in value && 'start' in value;
}

/** A plugin's node can have any fields, so each is looked at. */
const pushAnyChildren: Pusher = (node, stack) => {
  for (const value of Object.values(node).flat().reverse()) if (isNode(value)) stack.push(value);
};

/**
 * All nodes of one of D's kinds have the same fields, so the first one seen gives the code for the rest. V8 then
 * sees one shape at each access, which makes a walk several times as fast as a loop over the keys.
 */
function compilePusher(sample: Node): Pusher {
  const steps = Object.entries(sample)
    .reverse()
    .map(([key, value]: [string, unknown]) => {
      // A field that holds a string or a number in one node holds no child in any.
      if (typeof value !== 'object') return '';
      return `value = node.${key};
      if (typeof value === 'object' && value !== null) {
        if (!Array.isArray(value)) stack.push(value);
        else for (let i = value.length; i-- > 0; ) if (typeof value[i] === 'object') stack.push(value[i]);
      }`;
    });
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- The text holds only this module's own field names.
  return new Function('node', 'stack', `let value; ${steps.join('')}`) as Pusher;
}

// A deferred block has its statements in a getter, and few strings have code, which a sample would not show.
const pushers = new Map<string, Pusher>([
  ['BlockStatement', compilePusher({ kind: 'BlockStatement', start: 0, end: 0, statements: [] })],
  ['StringLiteral', (node, stack) => void (node.kind === 'StringLiteral' && node.code && stack.push(node.code))],
]);

export function pushChildren(node: Node, stack: Node[]): void {
  let push = pushers.get(node.kind);
  if (!push) pushers.set(node.kind, (push = NODE_KINDS.includes(node.kind) ? compilePusher(node) : pushAnyChildren));
  push(node, stack);
}
