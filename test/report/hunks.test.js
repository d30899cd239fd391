// A diff is made from the edits of all rounds.
const { applyPatch, diffLines } = require('diff');
const fc = require('fast-check');
const { hunkLines } = require('../../dist/src/report/hunks');
const { changedLinesOf } = require('../../dist/src/rewrite/changed-lines');
const { applyEdits } = require('../../dist/src/rewrite/edit');
const { Project } = require('../support/project');

const RUNS = { seed: Number(process.env.SEED ?? 1), numRuns: 2000 };

const textOf = (maxLength) =>
  fc.string({ unit: fc.constantFrom('a', 'b', '\n', '\n', '\r\n'), maxLength, size: 'max' });
const steps = fc.array(fc.tuple(fc.nat(25), fc.nat(6), textOf(5)), { maxLength: 6 });

/** A text, and what rounds of edits make of it. A step keeps some characters, drops some and adds some. */
const rewritten = fc.tuple(textOf(80), fc.array(steps, { minLength: 1, maxLength: 4 })).map(([before, plans]) => {
  let after = before;
  const rounds = plans.map((plan) => {
    let at = 0;
    const advance = (count) => (at = Math.min(at + count, after.length));
    const edits = plan.map(([kept, dropped, text]) => ({ start: advance(kept), end: advance(dropped), text }));
    after = applyEdits(after, edits);
    return edits;
  });
  return { before, after, touched: changedLinesOf(before, after, rounds) };
});

const patchOf = (before, after, touched, name = 'a.d') =>
  `--- a/${name}\n+++ b/${name}\n${hunkLines(before, after, touched).join('\n')}\n`;
const applied = (before, patch) => applyPatch(before, patch, { autoConvertLineEndings: false });

test('the changed lines are in order, and all that differs is in them', () => {
  fc.assert(
    fc.property(rewritten, ({ before, after, touched }) => {
      const [lines, newLines] = [before, after].map((text) => text.split(/(?<=\n)/));
      for (const [index, [oldStart, oldEnd, newStart, newEnd]] of [...touched.entries()].reverse()) {
        expect(oldStart).toBeGreaterThanOrEqual(touched[index - 1]?.[1] ?? 0);
        lines.splice(oldStart, oldEnd - oldStart, ...newLines.slice(newStart, newEnd));
      }
      expect(lines.join('')).toBe(after);
    }),
    RUNS,
  );
});

test('a diff is right even with the changed lines of another text', () => {
  fc.assert(
    fc.property(rewritten, rewritten, ({ before, after }, { touched }) => {
      fc.pre(before !== after);
      expect(applied(before, patchOf(before, after, touched))).toBe(after);
    }),
    RUNS,
  );
});

test('git applies the diffs', () => {
  const cases = fc.sample(rewritten, { ...RUNS, numRuns: 400 }).filter(({ before, after }) => before !== after);
  const project = new Project(Object.fromEntries(cases.map(({ before }, index) => [`${index}.d`, before])));
  const input = cases.map(({ before, after, touched }, index) => patchOf(before, after, touched, `${index}.d`));
  expect(project.exec('git', ['apply', '--whitespace=nowarn'], { input: input.join('') }).status).toBe(0);
  expect(cases.map((_, index) => project.read(`${index}.d`))).toEqual(cases.map(({ after }) => after));
});

test('where lines are distinct, a diff is as short as can be, and removes before it adds', () => {
  const changes = [
    (line) => line,
    () => '',
    (line) => `changed ${line}`,
    (line) => `over ${line}${line}`,
    (line) => `${line}under ${line}`,
  ];
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...changes), { maxLength: 30, size: 'max' }), (chosen) => {
      const lines = chosen.map((_, index) => `${index + 10}\n`);
      const edits = chosen.map((change, index) => ({
        start: 3 * index,
        end: 3 * index + 3,
        text: change(lines[index]),
      }));
      const before = lines.join('');
      const after = applyEdits(before, edits);
      const marks = hunkLines(before, after, changedLinesOf(before, after, [edits])).map((line) => line[0]);
      const shortest = diffLines(before, after).flatMap(({ added, removed, count }) =>
        added || removed ? Array(count).fill(added ? '+' : '-') : [],
      );
      expect(marks.filter((mark) => '+-'.includes(mark)).sort()).toEqual(shortest.sort());
      expect(marks.join('')).not.toContain('+-');
    }),
    RUNS,
  );
});

test('a long run of changed lines is compared line by line', () => {
  const before = 'alias int T;\n'.repeat(6000);
  const edits = Array.from({ length: 6000 }, (_, line) => ({
    start: 13 * line + 6,
    end: 13 * line + 11,
    text: 'T = int',
  }));
  expect(changedLinesOf(before, applyEdits(before, edits), [edits])).toEqual(
    edits.map((_, line) => [line, line + 1, line, line + 1]),
  );
});

test('one edit that changes thousands of lines still gives a diff that applies', () => {
  const [before, after] = ['a', 'b'].map((name) => `${name};\n\n`.repeat(1100));
  expect(applied(before, patchOf(before, after))).toBe(after);
});
