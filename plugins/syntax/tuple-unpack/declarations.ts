// `auto (a, b) = pair;`
import {
  join,
  type Code,
  type Context,
  type Editor,
  type Node,
  type UnpackDeclaration,
  type UnpackPattern,
} from 'dmeta';
import { planFor, type Plan } from './bindings';
import { refuses } from './checks';
import { isReference, nameFor } from './patterns';
import { bind } from './references';
import { isVariable } from './sources';
import { copies, countCheck, itemByItem } from './statements';

export function lowerDeclaration(declaration: UnpackDeclaration, context: Context): void {
  const { file } = context;
  const plans = declaration.bindings.map((binding) => planFor(binding, declaration, context));
  const faults = plans.flatMap((plan) => plan.faults);
  if (refuses(faults, context)) return;
  context.rewrite(declaration.bindings[0]!.pattern, 'unpack by indexing', (edit) => {
    const parent = file.parentOf(declaration)!;
    const startsLoop = parent.kind === 'ForStatement' && parent.initializer === declaration;
    const gap = edit.startsLine(declaration) && !startsLoop ? '\n' : ' ';
    let start = declaration.start;
    let pending: Code[] = [];
    let opening = startsLoop ? '{ ' : '';
    const replaceUpTo = (end: number, text: Code) => {
      if (start === declaration.start) return edit.replace({ start, end }, text);
      // New lines are indented like the declaration, and not like the last line of a right side.
      edit.remove({ start, end });
      edit.insertAfter({ start: declaration.start, end }, text);
    };
    for (const plan of plans) {
      const { initializer } = plan;
      const { before, after, statements } = write(plan, edit, context);
      if (before !== undefined) {
        replaceUpTo(initializer.start, [opening, join([...pending, before], gap)]);
        [start, pending, opening] = [initializer.end, [after], ''];
      }
      pending.push(...statements);
    }
    replaceUpTo(declaration.end, [opening, join(pending, gap), startsLoop ? ' }' : '']);
  });
}

/** The statements for one binding. If the tuple is held, the right side stays where it is, between `before` and `after`. */
interface Written {
  readonly before?: string;
  readonly after: string;
  readonly statements: readonly Code[];
}

function write(plan: Plan, edit: Editor, context: Context): Written {
  const { file } = context;
  const { unpacking, initializer, holder, keyword, counts, scope } = plan;
  const name = holder === 'none' ? '' : edit.freshName(nameFor(unpacking.pattern), scope);
  const written = holder === 'pointer' ? `*${name}` : name || file.textOf(initializer);
  const tuple = written.startsWith('*') ? `(${written})` : written;
  const declare = (word: string, own: string) => `${plan.isLocal ? '' : 'private '}${word} ${own} = `;
  const hold = (inner: UnpackPattern, path: string) => {
    const own = edit.freshName(nameFor(inner), scope);
    return { name: own, statement: `${declare(keyword, own)}${tuple}${path};` };
  };
  const copied = unpacking.variables.filter((variable) => !isReference(variable));
  const statements = plan.repeatsCalls
    ? itemByItem(unpacking, counts, tuple, hold, file)
    : [
        ...counts.map((count) => countCheck(count, tuple)),
        ...bind(plan.references, tuple, [], edit, file),
        ...copies(copied, tuple, file),
      ];
  if (holder === 'none') return { after: '', statements };
  const [open, close] = holder === 'pointer' ? addressOf(initializer, context) : ['', ''];
  return { before: declare(holder === 'alias' ? holder : keyword, name) + open, after: `${close};`, statements };
}

/** What goes around `node` to take its address. `&range.front` would be that of a function. */
function addressOf(node: Node, context: Context): [string, string] {
  if (node.kind === 'IndexExpression' || node.kind === 'CallExpression' || isVariable(node, context)) return ['&', ''];
  return ['((return ref tuple) => &tuple)(', ')'];
}
