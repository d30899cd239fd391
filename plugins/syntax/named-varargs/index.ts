import path from 'node:path';
import { definePlugin, findAll, type Context, type Node, type Parameter, type SupportModule } from 'dmeta';

const SUPPORT: SupportModule = { name: 'varargs', path: path.join(__dirname, 'varargs.d'), version: 1 };

export default definePlugin({
  name: 'named-varargs',
  description: 'Lowers `void f(int a, ... args)` to run-time varargs that `args` reads with checks',
  page: path.join(__dirname, 'README.md'),
  words: ['...'],
  offers: [SUPPORT],
  syntax: {
    parameter: {
      // A plain parameter, so that the name hides others. No parameter of plain D has dots and a name but no type.
      '...'(parser): Parameter | undefined {
        if (parser.peek(1) !== 'Identifier') return undefined;
        const { start } = parser.expect('...');
        const name = parser.name();
        if (parser.peek() !== ')') parser.fail(`\`... ${name.text}\` must be the last parameter, and has no default`);
        const parts = { attributes: [], type: null, name, cSuffixes: [], default: null, isVariadic: true };
        return { kind: 'Parameter', start, ...parts, end: name.end };
      },
    },
  },
  visitor: {
    Parameter(parameter, context) {
      const { file } = context;
      const { name } = parameter;
      if (!parameter.isVariadic || parameter.type || !name) return;
      const owner = file.parentOf(file.parentOf(parameter)!)!;
      if (hasForeignLinkage(owner, context))
        return context.error(
          parameter,
          'only a function with D linkage is told the types of its arguments',
          'write `...` and use `core.stdc.stdarg`',
        );
      const [use] = ('contracts' in owner ? owner.contracts : [])
        .flatMap((contract) => findAll(contract, 'Identifier'))
        .filter((each) => each.text === name.text && context.names.definitionsOf(each)?.[0]?.node === parameter);
      if (use) return context.error(use, `a contract cannot use \`${name.text}\``, 'check it in the body');

      context.rewrite(parameter, `declare \`${name.text}\` in the body`, (edit) => {
        edit.remove({ start: parameter.start + '...'.length, end: parameter.end });
        const body = 'contracts' in owner ? owner.body : null;
        if (!body) return;
        edit.importSupport(SUPPORT, '__va_list_tag');
        const declaration = `auto ${name.text} = ${edit.importSupport(SUPPORT, 'Varargs')}(_arguments, _argptr);`;
        if (body.kind === 'BlockStatement') return edit.prependTo(body, declaration);
        const arrow = file.tokenBefore(body)!;
        const hasContracts = 'contracts' in owner && owner.contracts.length > 0;
        edit.replace(arrow, `${hasContracts ? 'do ' : ''}{ ${declaration} return`);
        edit.insertAfter(owner, owner.kind === 'FunctionLiteral' ? '; }' : ' }');
      });
    },
  },
});

function hasForeignLinkage(owner: Node, { file }: Context): boolean {
  const attributes = 'attributes' in owner ? owner.attributes : [];
  return attributes.some((each) => each.name === 'extern' && /^extern\s*\((?!\s*D\s*\))/.test(file.textOf(each)));
}
