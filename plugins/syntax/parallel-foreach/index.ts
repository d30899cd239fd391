import path from 'node:path';
import { definePlugin } from 'dmeta';
import { faultsOf, faultsOfContinue } from './checks';
import { SUPPORT } from './cursors';
import { Lowering } from './lower';
import { partsOf } from './parts';
import { syntax, type Continue, type Loop } from './syntax';

export default definePlugin<object, Loop | Continue>({
  name: 'parallel-foreach',
  description: 'Lowers `foreach (x; xs) (y; ys)`, which visits several aggregates in step, to plain loops',
  page: path.join(__dirname, 'README.md'),
  words: ['foreach', 'continue'],
  offers: [SUPPORT],
  syntax,
  visitor: {
    'parallel-foreach/Loop'(loop, context) {
      const parts = partsOf(loop, context.file);
      const faults = [...faultsOf(loop, parts, context)];
      for (const fault of faults) context.error(...fault);
      if (faults.length > 0) return;
      context.rewrite(loop.keyword, 'lower the parallel loop', (edit) =>
        new Lowering(loop, parts, context, edit).run(),
      );
    },

    'parallel-foreach/Continue'(node, context) {
      for (const fault of faultsOfContinue(node, context)) context.error(...fault);
    },
  },
});
