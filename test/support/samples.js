// Small programs for tests of the command line.
module.exports = {
  /** Rewritten with Phobos alone. */
  LOOP: 'void f(int[] a)\n{\n    foreach_reverse (v; a) {}\n}\n',
  FIXED_LOOP: 'void f(int[] a)\n{\n    import std.range : retro;\n\n    foreach (v; a.retro) {}\n}\n',
  /** Needs the support module. */
  TEXT_LOOP: 'void f(string s)\n{\n    foreach_reverse (c; s) {}\n}\n',
};
