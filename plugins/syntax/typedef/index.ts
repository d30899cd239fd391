import path from 'node:path';
import {
  code,
  definePlugin,
  isFunction,
  join,
  type Context,
  type DeclarationBlock,
  type Node,
  type SourceFile,
  type StructDeclaration,
  type SupportModule,
} from 'dmeta';
import { convertCast, convertLiteral, FIELD } from './conversions';
import { parseInitAssignment, parseTypedef, type InitAssignment, type Item } from './syntax';

const SUPPORT: SupportModule = { name: 'typedefs', path: path.join(__dirname, 'typedefs.d'), version: 1 };

export default definePlugin<object, InitAssignment>({
  name: 'typedef',
  description: 'Lowers `typedef int Id = -1;` to a struct that converts to its base',
  page: path.join(__dirname, 'README.md'),
  offers: [SUPPORT],
  syntax: {
    declaration: { Identifier: (parser) => parseTypedef(parser) ?? parseInitAssignment(parser) },
    statement: { Identifier: parseTypedef },
  },
  visitor: {
    DeclarationBlock(block, context) {
      if (isTypedef(block)) lower(block, context);
    },
    'typedef/InitAssignment'(assignment, context) {
      const { file } = context;
      const name = file.textOf(assignment.type);
      const item = membersAround(assignment, file)
        .map((member) => (member.kind === 'DeclarationBlock' && isPrefixed(member) ? member.members[0]! : member))
        .filter(isTypedef)
        .flatMap(structsOf)
        .find((each) => each.name!.text === name && each.start < assignment.start);
      if (!item)
        context.error(
          assignment,
          `no \`typedef\` of \`${name}\` comes before this in the same scope`,
          'only a typedef can be given an `init`',
        );
      else if (itemOf(item).initializer || assignmentTo(item, file) !== assignment)
        context.error(assignment, `\`${name}\` already has an \`init\``, 'remove one of the two');
    },
    IntegerLiteral: convertLiteral,
    FloatLiteral: convertLiteral,
    CharacterLiteral: convertLiteral,
    StringLiteral: convertLiteral,
    KeywordLiteral: convertLiteral,
    ArrayLiteral: convertLiteral,
    CastExpression: convertCast,
  },
});

function lower(block: DeclarationBlock, context: Context): void {
  const { file } = context;
  const whole = withAttributes(block, file);
  const [keyword] = block.attributes;
  const base = { start: keyword!.arguments[0]!.start, end: keyword!.end };
  // A struct with methods in a function would hold a pointer to its frame.
  const needsStatic =
    [...file.ancestorsOf(block)].some(isFunction) && !whole.attributes.some(({ name }) => name === 'static');
  context.rewrite(block, 'replace `typedef` with a struct', (edit) => {
    const mixin = edit.importSupport(SUPPORT, 'Typedef');
    const structs = structsOf(block).map((struct, index) => {
      const name = struct.name!;
      const assignment = assignmentTo(struct, file);
      if (assignment) edit.removeLine(assignment);
      const attributes = index > 0 ? { start: whole.start, end: block.start } : '';
      const declarator = code`${{ start: struct.start, end: name.start }}${FIELD}${{ start: name.end, end: struct.end }}`;
      const field = code`${base} ${declarator}${assignment ? code` = ${assignment.value}` : ''}`;
      return code`${attributes}${needsStatic ? 'static ' : ''}struct ${name} { ${field}; mixin ${mixin}; }`;
    });
    edit.replace(block, join(structs, '\n'));
  });
}

function isTypedef(node: Node): node is DeclarationBlock {
  return node.kind === 'DeclarationBlock' && node.attributes[0]?.name === 'typedef';
}

/** The parser puts a plugin's declaration that has attributes in a block without braces. */
function isPrefixed({ members, end }: DeclarationBlock): boolean {
  return members.length === 1 && isTypedef(members[0]!) && members[0].end === end;
}

function withAttributes(block: DeclarationBlock, file: SourceFile): DeclarationBlock {
  const parent = file.parentOf(block)!;
  return parent.kind === 'DeclarationBlock' && parent.attributes.length > 0 && isPrefixed(parent) ? parent : block;
}

const structsOf = (block: DeclarationBlock) => block.members as readonly StructDeclaration[];
const itemOf = (struct: StructDeclaration) => struct.constraint as Item;

function membersAround(declaration: Node, file: SourceFile): readonly Node[] {
  const parent = file.parentOf(declaration)!;
  return parent.kind === 'Module' || parent.kind === 'DeclarationBlock' ? parent.members : [];
}

function assignmentTo(struct: StructDeclaration, file: SourceFile): InitAssignment | undefined {
  if (itemOf(struct).initializer) return undefined;
  return membersAround(withAttributes(file.parentOf(struct) as DeclarationBlock, file), file)
    .filter((member): member is InitAssignment => member.kind === 'typedef/InitAssignment')
    .find(({ type }) => file.textOf(type) === struct.name!.text);
}
