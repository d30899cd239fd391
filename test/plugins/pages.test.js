// On a plugin's page, each `d` block is a program, and a `d output` block right after it is what dmeta makes of it.
const { checkFixture } = require('dmeta/testing');
const { builtInPluginNames } = require('../../dist/src/config/built-ins');
const { COMPILERS, testWithD } = require('../support/compile');
const { Project } = require('../support/project');

describe.each(builtInPluginNames())('%s', (plugin) => {
  const page = new Project().dmeta('explain', plugin).stdout;
  const examples = [...page.matchAll(/^```d\n([^]*?)^```\n(?:(?!```)[^\n]*\n)*?```d output\n([^]*?)^```$/gm)];

  test('every D block of the page is part of an example', () => {
    expect(examples.length).toBeGreaterThan(0);
    expect(page.match(/^```d\b/gm)).toHaveLength(2 * examples.length);
  });

  testWithD.each(examples.map(([, input, output], index) => [index + 1, input, output]))(
    'example %d',
    async (_, input, output) => {
      expect(
        await checkFixture(new Project({ 'main.d': input }).dir, { plugins: [plugin], compilers: COMPILERS }),
      ).toBe(output);
    },
  );
});
