// A quick round of `npm run judge`: LDC must confirm every answer that name lookup gives.
const { testWithD } = require('../support/compile');
const { tryCases, tryLibraryModule, tryPrograms } = require('./judge/rounds');

const SEED = Number(process.env.SEED ?? 1);
const seeds = (count) => Array.from({ length: count }, (_, index) => (SEED - 1) * count + index + 1);

function expectConfirmed({ judged, wrong, errors }, atLeast) {
  expect(errors).toEqual([]);
  expect(wrong).toEqual([]);
  expect(judged).toBeGreaterThan(atLeast);
}

testWithD('the answers about the hard cases', () => expectConfirmed(tryCases(), 20));

testWithD('the answers about generated programs', () => expectConfirmed(tryPrograms(seeds(10)), 2000));

testWithD.each(['std/csv.d', 'std/base64.d'])('the answers about %s', (name) => {
  expectConfirmed(tryLibraryModule(name), 1500);
});

const changingType = (change) => (meaning) => (meaning.type ? { ...meaning, type: change(meaning.type) } : meaning);

testWithD.each([
  ['a definition left out', 'definitionsOf', (definitions) => definitions?.slice(1)],
  ['a qualifier left out', 'valueOf', changingType((type) => ({ ...type, qualifiers: [] }))],
  ['an element in the place of its array', 'valueOf', changingType((type) => type.element ?? type)],
  ['a sequence taken for one thing', 'valueOf', () => ({ kind: 'single' })],
])('the judge catches %s', (_, method, distort) => {
  const wrap = (names) => Object.create(names, { [method]: { value: (...args) => distort(names[method](...args)) } });
  const { wrong } = tryPrograms([1], { wrap });
  expect(wrong).toContainEqual(expect.stringContaining(`: ${method}(`));
});
