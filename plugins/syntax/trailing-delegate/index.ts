import path from 'node:path';
import {
  code,
  definePlugin,
  find,
  join,
  type Code,
  type Context,
  type Editor,
  type Range,
  type SourceFile,
} from 'dmeta';
import { formOf, type Form, type Style } from './callee';
import { checkJumps, checkParameters } from './checks';
import { endsStatement } from './statement-end';
import { nameOf, syntax, type TrailingCall, type TrailingLoop } from './syntax';

export default definePlugin<{ style: Style }, TrailingCall | TrailingLoop>({
  name: 'trailing-delegate',
  description: 'Passes a block after a call to that call, as an alias or a delegate',
  page: path.join(__dirname, 'README.md'),
  options: {
    style: {
      enum: ['alias', 'delegate'],
      default: 'alias',
      description: "How to pass a block when the callee's declarations don't say",
    },
  },
  syntax,
  visitor: {
    'trailing-delegate/Call'(call, context) {
      if (![checkJumps(call, context), checkParameters(call, context)].every(Boolean)) return;
      const declared = formOf(call, context);
      const callee = `\`${context.file.textOf(nameOf(call.callee)).replace(/\s+/g, ' ')}\``;
      if (declared === 'none')
        return context.error(
          call.callee,
          `${callee} takes no block here`,
          'a block needs an `alias` parameter, or a delegate after the arguments; is a `;` missing?',
        );
      if (declared === 'ambiguous')
        return context.error(
          call.callee,
          `an overload of ${callee} could take the block as a \`lazy\` value, and never run it`,
          'pass `{ … }` as an argument for the delegate, or `{ … }()` for the `lazy` parameter',
        );
      if (declared === 'lazy' && call.block.parameters)
        return context.error(
          call.block.parameters,
          `${callee} takes a \`lazy\` value, so its block cannot have parameters`,
        );
      // Once an earlier call of the chain is plain D, its result's type may show the callee.
      if (!declared && find(call.callee, ({ kind }) => kind === call.kind)) return;
      context.rewrite(call.block.body, 'pass the trailing block', (edit) =>
        lowerCall(call, declared ?? context.options.style, context, edit),
      );
    },

    'trailing-delegate/Loop'(loop, context) {
      const statement = context.file.parentOf(loop)!;
      if (statement.kind !== 'ExpressionStatement')
        return context.error(loop, '`foreach_reverse` is a loop, so it must be a statement of its own');
      context.rewrite(loop, 'make it a loop', (edit) => {
        const header = code`foreach_reverse (${span(loop.variables, context.file)}; ${loop.aggregate})`;
        edit.replace({ start: loop.start, end: context.file.tokenBefore(loop.body)!.end }, header);
        edit.remove({ start: loop.end, end: statement.end });
      });
    },
  },
});

/** The items of a list as they are written, with the comments around them but without a trailing comma. */
function span(items: readonly Range[], file: SourceFile): Code {
  const [first, last] = [items[0], items.at(-1)];
  if (!first || !last) return [];
  const [leading] = file.commentsIn({ start: file.tokenBefore(first)!.end, end: first.start });
  const next = file.tokenAfter(last);
  const [before, close] = next.kind === ',' ? [next, file.tokenAfter(next)] : [last, next];
  const tail = { start: before.end, end: close.start };
  const keepsTail = (close.kind === ')' || close.kind === ';') && file.commentsIn(tail).length > 0;
  return [{ start: (leading ?? first).start, end: last.end }, keepsTail ? tail : []];
}

/** The block stays where it is, and the call is built around it. */
function lowerCall(call: TrailingCall, form: Form, context: Context, edit: Editor): void {
  const { file } = context;
  const {
    callee,
    block: { parameters, body },
  } = call;
  const header = { start: callee.end, end: file.tokenBefore(body)!.end };
  const gap = { start: header.end, end: body.start };
  const keepsGap = parameters !== null || file.textOf(gap).trim() !== '' || edit.startsLine(body);
  const end = keepsGap ? header.end : body.start;
  const opening = (before: readonly Range[]) => {
    const head = parameters ? code`(${span(parameters.items, file)})` : '';
    return before.length > 0 ? join([span(before, file), head], keepsGap && !parameters ? ',' : ', ') : head;
  };
  const semicolon = endsStatement(call, context) ? ';' : '';

  if (form !== 'alias') {
    edit.replace({ start: callee.end, end }, ['(', opening(call.arguments)]);
    edit.insertAfter(body, `${form === 'lazy' ? '()' : ''})${semicolon}`);
  } else {
    const name = nameOf(callee);
    const [template, given] = name.kind === 'TemplateInstance' ? [name.template, name.arguments] : [name, []];
    edit.replace({ start: template.end, end }, ['!(', opening(given)]);
    edit.insertAfter(body, code`)(${span(call.arguments, file)})${semicolon}`);
  }
}
