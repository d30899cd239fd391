import path from 'node:path';
import {
  code,
  definePlugin,
  type Code,
  type Context,
  type CustomNode,
  type Expression,
  type SupportModule,
  type TypeInfo,
} from 'dmeta';

/** `lower .. upper` as an initializer or an argument. */
interface Literal extends CustomNode<'range-literal/Literal'> {
  readonly lower: Expression;
  readonly upper: Expression;
}

const SUPPORT: SupportModule = { name: 'interval', path: path.join(__dirname, 'interval.d'), version: 1 };

export default definePlugin<object, Literal>({
  name: 'range-literal',
  description: 'Lowers `lo .. hi` as an initializer or argument to `iota(lo, hi)`, or to an array of it',
  page: path.join(__dirname, 'README.md'),
  words: ['..'],
  offers: [SUPPORT],
  syntax: {
    afterItem: {
      '..'(parser, lower, position): Literal | undefined {
        if (position === 'templateArgument') return undefined;
        if (lower.kind === 'FunctionLiteral')
          parser.fail('a range literal cannot be the result of `=>`', 'write `iota(lo, hi)`');
        parser.expect('..');
        const upper = parser.assignExpression();
        return { kind: 'range-literal/Literal', standsFor: 'value', start: lower.start, lower, upper, end: upper.end };
      },
    },
  },
  visitor: {
    'range-literal/Literal'(literal, context) {
      const declared = declaredType(literal, context);
      const element = declared?.kind === 'slice' ? declared.element : undefined;
      context.rewrite(literal, 'replace `..` with `iota`', (edit) => {
        const iota = mayDescendAsFloats(literal, element, context)
          ? edit.importSupport(SUPPORT, 'interval')
          : edit.importName('std.range', 'iota');
        const array = element ? `${edit.importName('std.array', 'array')}(` : '';
        edit.insertBefore(literal, code`${array}${iota}${element ? typesFor(element, literal, context) : ''}(`);
        edit.replace({ start: literal.lower.end, end: literal.upper.start }, ', ');
        edit.insertAfter(literal, element ? '))' : ')');
      });
    },
  },
});

/** For such bounds `iota` fails, where a `foreach` visits nothing. */
function mayDescendAsFloats(
  { lower, upper }: Literal,
  element: TypeInfo | undefined,
  { file, names }: Context,
): boolean {
  const numberIn = (bound: Expression) => parseFloat(/^-?\d+(\.\d+)?(?=[fL]?$)/.exec(file.textOf(bound))?.[0] ?? '');
  if (numberIn(lower) <= numberIn(upper)) return false;
  const mayBeFloat = (type: TypeInfo) =>
    type.kind === 'fundamental' ? /float|double|real/.test(type.name) : type.kind === 'unknown';
  if (element) return mayBeFloat(element);
  return [lower, upper]
    .map((bound) => names.valueOf(bound))
    .some((bound) => bound.kind !== 'value' || mayBeFloat(bound.type));
}

/** The type of the variable that the literal initializes, or of its parameter in a function without overloads. */
function declaredType(literal: Literal, { file, names }: Context): TypeInfo | undefined {
  const parent = file.parentOf(literal)!;
  const declaration = file.parentOf(parent);
  let meaning =
    declaration?.kind === 'VariableDeclaration' && declaration.type ? names.meaningOf(declaration.type) : undefined;
  if (parent.kind === 'CallExpression' && parent.callee.kind === 'Identifier') {
    const [callee, overload] = names.definitionsOf(parent.callee) ?? [];
    if (overload || callee?.node.kind !== 'FunctionDeclaration') return undefined;
    const parameter = callee.node.parameters?.items[parent.arguments.indexOf(literal)];
    meaning =
      parameter?.kind === 'Parameter' && parameter.type ? names.meaningOf(parameter.type, callee.file) : undefined;
  }
  return meaning?.kind === 'type' ? meaning.type : undefined;
}

/** An `int[]` doesn't convert to a `long[]`, so the bounds are converted instead. */
function typesFor(element: TypeInfo, literal: Literal, { file, names }: Context): Code {
  if (element.kind === 'fundamental') {
    const bounds = [literal.lower, literal.upper].map((bound) => names.valueOf(bound));
    const isSame = bounds.every(
      (bound) => bound.kind === 'value' && 'name' in bound.type && bound.type.name === element.name,
    );
    return isSame ? '' : `!(${element.name}, ${element.name})`;
  }
  const declaration = file.parentOf(file.parentOf(literal)!);
  const type = declaration?.kind === 'VariableDeclaration' ? declaration.type : null;
  return type?.kind === 'ArrayType' ? code`!(${type.element}, ${type.element})` : '';
}
