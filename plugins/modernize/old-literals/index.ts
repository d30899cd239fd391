import path from 'node:path';
import { definePlugin, type Context, type FloatLiteral, type IntegerLiteral } from 'dmeta';

export default definePlugin({
  name: 'old-literals',
  description: 'Replaces octal literals and the `l` suffix',
  page: path.join(__dirname, 'README.md'),
  visitor: {
    IntegerLiteral(node, context) {
      const [, written, suffix = ''] = /^0([\d_]+)(\D*)$/.exec(node.text) ?? [];
      const digits = written?.replaceAll('_', '').replace(/^0+/, '') ?? '';
      if (/[89]/.test(digits)) return context.skip(node, 'a leading zero makes this octal, but it holds an 8 or a 9');
      // 00 to 07 are still legal.
      if (digits.length < 2) return raiseSuffix(node, context);
      // Unlike a decimal literal, a hexadecimal one gets its type by the same rule as an octal one.
      const hex = BigInt(`0o${digits}`).toString(16).toUpperCase();
      context.rewrite(node, 'write the octal literal in hexadecimal', (edit) => {
        edit.replace(node, `0x${hex}${suffix.replace('l', 'L')} /* octal ${digits} */`);
      });
    },
    FloatLiteral: raiseSuffix,
  },
});

function raiseSuffix(node: IntegerLiteral | FloatLiteral, context: Context): void {
  if (!node.text.includes('l')) return;
  context.rewrite(node, 'replace the `l` suffix with `L`', (edit) => edit.replace(node, node.text.replace('l', 'L')));
}
