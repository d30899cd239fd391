// What a declaration says about the name it declares.
import { isAggregate } from '../syntax/categories';
import type {
  Attribute,
  Declarator,
  EnumDeclaration,
  EnumMember,
  Import,
  IsExpression,
  TemplateParameter,
} from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { joinedText } from './constant-text';
import type { Definition } from './definition';
import type { Evaluator } from './evaluator';
import { mixedIn } from './instances';
import { lookUp } from './lookup';
import { meaningOfLoopVariable } from './loop-variables';
import {
  asType,
  maybeSequence,
  SINGLE,
  SOME_SEQUENCE,
  typeIn,
  UNKNOWN,
  value,
  withoutElements,
  withText,
  type Meaning,
  type Storage,
} from './meaning';
import { qualify, scalar, typeFrom, UNKNOWN_TYPE, type TypeInfo } from './type-info';

export function meaningOfDefinition(e: Evaluator, definition: Definition): Meaning {
  const { node } = definition;
  const isTemplate = 'templateParameters' in node && node.templateParameters !== null;
  return isTemplate ? { kind: 'symbol', definitions: [definition] } : meaningWhenInstantiated(e, definition);
}

/** The meaning of a definition apart from its own template parameters: `alias A(T) = T[]` is a slice. */
export function meaningWhenInstantiated(e: Evaluator, definition: Definition): Meaning {
  const { node, file, attributes } = definition;
  switch (node.kind) {
    case 'Declarator':
      return meaningOfDeclarator(e, definition, node);
    case 'Parameter': {
      const qualifiers = attributes.includes('in') ? [...attributes, 'const'] : attributes;
      if (!node.type || node.cSuffixes.length > 0) return value(qualify(UNKNOWN_TYPE, qualifiers), 'variable');
      return variable(e.meaningOf(file, node.type), qualifiers, attributes.includes('lazy') ? 'other' : 'variable');
    }
    case 'ConditionVariable':
      return variable(
        node.type ? e.meaningOf(file, node.type) : e.valueOf(file, node.initializer),
        attributes,
        'variable',
      );
    case 'ForeachVariable':
      return meaningOfLoopVariable(e, definition, node);
    case 'Catch':
    case 'UnpackVariable':
      return variable(node.type ? e.meaningOf(file, node.type) : SINGLE, attributes, 'variable');
    case 'BitField':
    case 'Contract':
      return value();
    case 'EnumMember':
      return value(typeOfEnumMember(e, file, node), 'constant');
    case 'AliasBinding':
    case 'AliasAssignment': {
      const target = e.meaningOf(file, node.value);
      if (node.kind === 'AliasAssignment') return target.kind === 'sequence' ? SOME_SEQUENCE : target;
      return aliasOf(target, node.attributes);
    }
    case 'TemplateParameter':
      return meaningOfTemplateParameter(e, file, node);
    case 'IsExpression':
      return meaningOfDeducedName(node);
    case 'EnumDeclaration':
      return asType(typeFrom({ kind: 'enum', definition }));
    case 'Import':
      if (definition.name !== importedName(node)) return UNKNOWN;
      return { kind: 'module', name: node.alias ? node.module.text : definition.name };
    case 'ImportBinding':
      return UNKNOWN;
    case 'TemplateMixin':
      return { kind: 'single', scopes: mixedIn(e, file, node) };
    default:
      if (isAggregate(node)) return asType(qualify(typeFrom({ kind: 'aggregate', definition }), attributes));
      return { kind: 'symbol', definitions: [definition] };
  }
}

/** The attributes in an alias qualify a type, and nothing else. */
function aliasOf(target: Meaning, attributes: readonly Attribute[]): Meaning {
  const names = attributes.map(({ name }) => name);
  return target.kind === 'type'
    ? asType(qualify(target.type, names))
    : names.length > 0
      ? withoutElements(target)
      : target;
}

function importedName(node: Import): string | undefined {
  return node.alias?.text ?? node.module.text.split('.')[0];
}

/** A variable with this type or initializer. One whose type is a sequence is a sequence. */
function variable(declared: Meaning, attributes: readonly string[], storage: Storage): Meaning {
  return maybeSequence(declared) ? withoutElements(declared) : value(qualify(typeIn(declared), attributes), storage);
}

function meaningOfDeclarator(e: Evaluator, { file, attributes }: Definition, node: Declarator): Meaning {
  const declaration = file.parentOf(node);
  if (declaration?.kind === 'OldAliasDeclaration') {
    if (node.cSuffixes.length > 0) return asType();
    return aliasOf(e.meaningOf(file, declaration.type), declaration.typeAttributes);
  }
  const storage = attributes.includes('enum') ? 'constant' : 'variable';
  if (node.cSuffixes.length > 0) return value(UNKNOWN_TYPE, storage);
  const type = declaration && 'declarators' in declaration ? declaration.type : null;
  const initial = () => (node.initializer ? e.valueOf(file, node.initializer) : UNKNOWN);
  const meaning = variable(type ? e.meaningOf(file, type) : initial(), attributes, storage);
  if (meaning.kind !== 'value' || storage !== 'constant' || meaning.type.kind !== 'slice') return meaning;
  return withText(meaning, joinedText([initial()]));
}

function meaningOfTemplateParameter(e: Evaluator, file: SourceFile, node: TemplateParameter): Meaning {
  const list = file.parentOf(node)!;
  const bound = list.kind === 'TemplateParameterList' && e.bindingsOf(file.parentOf(list)!)?.get(node);
  const argument = bound === 'default' ? e.meaningOf(file, node.default!) : bound;
  if (argument && node.type)
    return withText(value(typeIn(e.meaningOf(file, node.type)), 'constant'), joinedText([argument]));
  if (
    argument &&
    (node.form === 'sequence' || !maybeSequence(argument)) &&
    (node.form !== 'type' || argument.kind === 'type')
  )
    return argument;
  if (node.form === 'sequence') return SOME_SEQUENCE;
  if (node.form === 'alias') return SINGLE;
  return node.type ? value(typeIn(e.meaningOf(file, node.type)), 'constant') : asType();
}

function typeOfEnumMember(e: Evaluator, file: SourceFile, node: EnumMember): TypeInfo {
  const owner = file.parentOf(node) as EnumDeclaration;
  const [definition] =
    (owner.name && lookUp(e, file, owner, owner.name.text)?.filter((each) => each.node === owner)) ?? [];
  if (owner.name) return definition ? typeFrom({ kind: 'enum', definition }) : UNKNOWN_TYPE;
  const written = node.type ?? owner.baseType;
  if (written) return typeIn(e.meaningOf(file, written));
  // A member without a value has the type of the one before it.
  const valued = owner.members!.findLast((member) => member.start <= node.start && member.value);
  return !valued ? scalar('int') : valued.type ? typeIn(e.meaningOf(file, valued.type)) : e.typeOf(file, valued.value!);
}

export function baseOfEnum(outer: Evaluator, definition: Definition): TypeInfo {
  const { baseType, members } = definition.node as EnumDeclaration;
  const e = outer.of(definition);
  const first = members?.[0]?.value;
  if (baseType) return typeIn(e.meaningOf(definition.file, baseType));
  return first ? e.typeOf(definition.file, first) : scalar('int');
}

/** The `P` of `is(F P == function)` is the parameter types. */
function meaningOfDeducedName({ specialization }: IsExpression): Meaning {
  const keyword = specialization?.kind === 'Keyword' ? specialization.text : '';
  if (['function', 'super', '__parameters'].includes(keyword)) return SOME_SEQUENCE;
  return keyword === 'module' || keyword === 'package' ? SINGLE : asType();
}
