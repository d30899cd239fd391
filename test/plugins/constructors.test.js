const { testFixtures } = require('../support/fixture');
const { Project } = require('../support/project');

describe('struct-ctor', () => testFixtures('struct-ctor'));
describe('struct-ctor with all: true', () => testFixtures('struct-ctor-all', { isPlainD: true }));
describe('opcall-to-ctor', () => testFixtures('opcall-to-ctor', { isPlainD: true }));

describe('the notice about all: true', () => {
  const STRUCT = 'struct S { int n; this(int m) { n = m; } }\n';
  const stderrOf = (command, all, source) => {
    const config = { plugins: [['struct-ctor', { all }]] };
    return new Project({ '.dmetarc.json': config, 'a.d': source, 'b.d': source }).dmeta(command).stderr;
  };

  test.each(['diff', 'fix'])('%s prints it once', (command) => {
    expect(stderrOf(command, true, STRUCT).match(/^struct-ctor: .*can change.*--verify/gm)).toHaveLength(1);
  });

  test('needs the option, and something rewritten', () => {
    expect(stderrOf('diff', false, 'struct S { this() {} }\n')).not.toContain('--verify');
    expect(stderrOf('diff', true, 'struct S {}\n')).not.toContain('--verify');
  });
});
