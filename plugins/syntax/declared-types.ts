// The type that declarations ask of a value, by the place where it stands.
import {
  isFunction,
  type AssignExpression,
  type CallExpression,
  type Definition,
  type Meaning,
  type Names,
  type NewExpression,
  type Node,
  type SourceFile,
  type TypeInfo,
} from 'dmeta';

export type Resolver = Pick<Names, 'meaningOf' | 'valueOf' | 'meaningOfDefinition' | 'membersOf' | 'fieldsOf'>;

/** Undefined if the place asks for no type, as after `auto`, or if the declarations are out of sight or disagree. */
export function typeWantedOf(value: Node, file: SourceFile, names: Resolver): TypeInfo | undefined {
  const parent = file.parentOf(value)!;
  const ofParent = () => typeWantedOf(parent, file, names);
  const written = (type: Node | null) => (type ? typeIn(names.meaningOf(type)) : undefined);
  if (isFunction(parent))
    return parent.body === value && 'returnType' in parent ? written(parent.returnType) : undefined;
  switch (parent.kind) {
    case 'Declarator': {
      const declaration = file.parentOf(parent)!;
      const isPlain = declaration.kind === 'VariableDeclaration' && parent.cSuffixes.length === 0;
      return isPlain && parent.initializer === value ? written(declaration.type) : undefined;
    }
    case 'Parameter':
      return parent.default === value ? written(parent.type) : undefined;
    case 'EnumMember':
      return parent.value === value ? written(parent.type) : undefined;
    case 'ReturnStatement': {
      const owner = [...file.ancestorsOf(parent)].find(isFunction);
      return owner && 'returnType' in owner ? written(owner.returnType) : undefined;
    }
    case 'AssignExpression':
      return parent.right === value ? typeAssigned(parent, names) : undefined;
    case 'ConditionalExpression':
      return parent.condition === value ? undefined : ofParent();
    case 'ParenthesizedExpression':
      return ofParent();
    case 'KeyValuePair':
      return parent.value === value ? elementOf(typeWantedOf(file.parentOf(parent)!, file, names)) : undefined;
    case 'ArrayLiteral':
      return elementOf(ofParent());
    case 'NamedArgument': {
      const list = file.parentOf(parent)!;
      const owner = list.kind === 'StructInitializer' ? typeWantedOf(list, file, names) : undefined;
      if (owner?.kind === 'associativeArray') return owner.element;
      return owner?.kind === 'aggregate'
        ? typeOfField(names.membersOf(owner.definition, parent.name.text)?.[0], names)
        : undefined;
    }
    case 'StructInitializer': {
      const owner = parent.fields.some(({ kind }) => kind === 'NamedArgument') ? undefined : ofParent();
      if (owner?.kind !== 'aggregate') return undefined;
      return typeOfField(names.fieldsOf(owner.definition)?.[parent.fields.findIndex((each) => each === value)], names);
    }
    case 'CallExpression':
    case 'NewExpression':
      return typeOfParameter(parent, value, names);
    default:
      return undefined;
  }
}

/** `~=` and `a[] =` take one element, unless they are given an array. A setter takes its parameter. */
function typeAssigned({ left, operator, right }: AssignExpression, names: Resolver): TypeInfo | undefined {
  const target = names.meaningOf(left);
  if (target.kind === 'symbol') {
    const types = target.definitions.flatMap(({ node, file }) => {
      const [parameter, other] = node.kind === 'FunctionDeclaration' ? node.parameters.items : [];
      return parameter?.kind === 'Parameter' && parameter.type && !other
        ? [typeIn(names.meaningOf(parameter.type, file))]
        : [];
    });
    return operator === '=' && types.length === 1 ? types[0] : undefined;
  }
  const type = typeIn(target);
  const isSlice = left.kind === 'IndexExpression' && left.arguments.every(({ kind }) => kind === 'Interval');
  if (operator !== '~=' && !(operator === '=' && isSlice)) return operator === '=' ? type : undefined;
  if (type?.kind !== 'slice') return undefined;
  return right.kind === 'ArrayLiteral'
    ? type
    : right.kind === 'KeywordLiteral' && right.text === 'null'
      ? undefined
      : type.element;
}

function typeOfParameter(call: CallExpression | NewExpression, argument: Node, names: Resolver): TypeInfo | undefined {
  const index = call.arguments?.findIndex((each) => each === argument) ?? -1;
  if (index < 0 || call.arguments!.some(({ kind }) => kind === 'NamedArgument')) return undefined;
  const target = call.kind === 'CallExpression' ? call.callee : call.type;
  const callee = names.meaningOf(target);
  let functions = callee.kind === 'symbol' ? callee.definitions : undefined;
  if (callee.kind === 'type' && callee.type.kind === 'aggregate') {
    const { definition } = callee.type;
    if (names.membersOf(definition, 'opCall')?.length !== 0) return undefined;
    functions = names.membersOf(definition, 'this');
    if (functions?.length === 0) return typeOfField(names.fieldsOf(definition)?.[index], names);
  }
  const hasReceiver =
    target.kind === 'MemberExpression' && target.object && names.valueOf(target.object).kind === 'value';
  const types = functions?.flatMap(({ node, file }) => {
    if (node.kind !== 'FunctionDeclaration' && node.kind !== 'Constructor') return [undefined];
    const isMember = [...file.ancestorsOf(node)].some(
      (outer) => 'bases' in outer || outer.kind === 'TemplateDeclaration',
    );
    const { items } = node.parameters;
    const parameter = items[hasReceiver && !isMember ? index + 1 : index];
    if (items.some((item) => item.kind !== 'Parameter' || item.isVariadic)) return [undefined];
    return parameter?.kind === 'Parameter'
      ? [parameter.type ? typeIn(names.meaningOf(parameter.type, file)) : undefined]
      : [];
  });
  const [first, ...others] = types ?? [];
  const declarationOf = (type?: TypeInfo) => (type && 'definition' in type ? type.definition.node : undefined);
  return others.every((type) => declarationOf(type) && declarationOf(type) === declarationOf(first))
    ? first
    : undefined;
}

function typeOfField(field: Definition | undefined, names: Resolver): TypeInfo | undefined {
  return field && typeIn(names.meaningOfDefinition(field));
}

function typeIn(meaning: Meaning): TypeInfo | undefined {
  return 'type' in meaning ? meaning.type : undefined;
}

function elementOf(type: TypeInfo | undefined): TypeInfo | undefined {
  return type && 'element' in type && type.kind !== 'pointer' ? type.element : undefined;
}
