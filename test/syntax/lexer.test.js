const { parse } = require('../support/in-memory');
const { tokenize } = require('../../dist/src/syntax/lexer/tokenize');
const { TOKEN_KINDS } = require('../../dist/src/syntax/lexer/token-kinds');

function tokens(text) {
  const { kinds, starts, ends } = tokenize(text);
  return [...kinds].slice(0, -1).map((kind, index) => [TOKEN_KINDS[kind], text.slice(starts[index], ends[index])]);
}

test.each([
  [
    'String',
    [
      '"a\\"b"',
      '"a"w',
      'r"\\"',
      '`"`d',
      'x"41 42"',
      'q"(a (b) ")"',
      'q"/a]/"',
      'q"END\nENDING"\nEND"',
      'q"END\r\n"\r\nEND"',
    ],
  ],
  ['String', ['q{ "}" /* } */ { \'}\' } }', 'q{ q{ } }c', 'i"$(f(")")) \\$("', 'i`$(a)`', 'iq{$(a)}', 'q{ #line 1 }']],
  ['String', ['i`$(f(`)`)) \\`', 'q"😀a😀"', 'q"😀\n😀a"\n😀"']],
  ['Identifier', ['¨a¯', 'x²', '😀', 'if①']],
  ['Float', ['0x1p_3', '0x.8p1']],
  ['Character', ["'a'", "'\\''", "'\\&amp;'", "'\\u00e9'", "'😀'", "'\\377'"]],
  ['Integer', ['0', '1_000UL', '0xFFf', '0b1_0', '0755', '1l', '0x1e']],
  ['Float', ['1.', '.5', '1.5e+1_0f', '1e5', '0x1.8p-2L', '0x1p3', '1f', '2i', '2Li', '1.0L']],
  ['Identifier', ['größe', 'body', 'delete', 'int2', 'q', 'iq', '__ctfe', 'éif', 'ifé']],
])('%s tokens', (kind, texts) => {
  for (const text of texts) expect(tokens(text)).toEqual([[kind, text]]);
});

test.each([
  ['1..2', '1 .. 2'],
  ['1.max', '1 . max'],
  ['1...', '1 ...'],
  ['a>>>=b^^=c', 'a >>>= b ^^= c'],
  ['a/+ /+ +/ +/b/*/ */c//d\u2028e', 'a b c e'],
  ['#!/usr/bin/env dub\na\n#line 3 "x"\nb', 'a b'],
  ['a #line /* one\n two */ 7 /+ \n +/ "x/*.d" // y /*\nb', 'a b'],
  ['a # /* */ line __LINE__ __FILE__\rb #line 1', 'a b'],
  ['#lines', '# lines'],
  ['1.²', '1 . ²'],
  ['0x1.p3', '0x1 . p3'],
  ['a // b\x1a\n"', 'a'],
  ['a __EOF__ "', 'a'],
  ['a\0"', 'a'],
  ['a\x1a"', 'a'],
])('%j splits into %s', (text, expected) => {
  expect(
    tokens(text)
      .map(([, token]) => token)
      .join(' '),
  ).toBe(expected);
});

test('comments keep their ranges', () => {
  const file = parse('/** a */ int x; // b\r\n/+ c +/ enum s = q{ /* not one */ };');
  expect(file.commentsIn(file.tree).map((comment) => file.textOf(comment))).toEqual(['/** a */', '// b', '/+ c +/']);
});
