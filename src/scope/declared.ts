// What a declaration says about the name it declares.
import { isAggregate } from '../syntax/categories';
import type {
  Attribute,
  Declarator,
  ForeachHead,
  ForeachVariable,
  Import,
  IsExpression,
  Node,
  TemplateParameter,
} from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import type { Definition } from './definition';
import type { Evaluator } from './evaluator';
import {
  asType,
  maybeSequence,
  SINGLE,
  SOME_SEQUENCE,
  typeIn,
  UNKNOWN,
  value,
  type Meaning,
  type Storage,
} from './meaning';
import { arithmeticType, qualify, scalar, typeFrom, UNKNOWN_TYPE } from './type-info';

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
      return value(UNKNOWN_TYPE, 'constant');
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
      return SINGLE;
    default:
      if (isAggregate(node)) return asType(qualify(typeFrom({ kind: 'aggregate', definition }), attributes));
      return { kind: 'symbol', definitions: [definition] };
  }
}

/** The attributes in an alias qualify a type, and nothing else. */
function aliasOf(target: Meaning, attributes: readonly Attribute[]): Meaning {
  const names = attributes.map(({ name }) => name);
  return target.kind === 'type' ? asType(qualify(target.type, names)) : target;
}

function importedName(node: Import): string | undefined {
  return node.alias?.text ?? node.module.text.split('.')[0];
}

/** A variable with this type or initializer. One whose type is a sequence is a sequence. */
function variable(declared: Meaning, attributes: readonly string[], storage: Storage): Meaning {
  return maybeSequence(declared) ? declared : value(qualify(typeIn(declared), attributes), storage);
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
  if (type) return variable(e.meaningOf(file, type), attributes, storage);
  return variable(node.initializer ? e.valueOf(file, node.initializer) : UNKNOWN, attributes, storage);
}

function meaningOfLoopVariable(e: Evaluator, { file, attributes }: Definition, node: ForeachVariable): Meaning {
  const loop = file.parentOf(node) as Node & ForeachHead;
  const { aggregate, variables } = loop;
  const over = aggregate.kind === 'Interval' ? SINGLE : e.valueOf(file, aggregate);
  const isStatic = loop.kind !== 'ForeachStatement' || loop.isStatic;
  const storage = isStatic ? 'constant' : maybeSequence(over) ? 'other' : 'variable';
  if (node.type) return value(qualify(typeIn(e.meaningOf(file, node.type)), attributes), storage);
  if (aggregate.kind === 'Interval') {
    const [lower, upper] = [e.typeOf(file, aggregate.lower), e.typeOf(file, aggregate.upper)];
    const isSame = lower.kind === 'fundamental' && upper.kind === 'fundamental' && lower.name === upper.name;
    return value(qualify(isSame ? lower : arithmeticType(lower, upper), attributes), storage);
  }
  const type = typeIn(over);
  if (type.kind !== 'slice' && type.kind !== 'staticArray') return SINGLE;
  return value(qualify(node === variables.at(-1) ? type.element : scalar('size_t'), attributes), storage);
}

function meaningOfTemplateParameter(e: Evaluator, file: SourceFile, node: TemplateParameter): Meaning {
  if (node.form === 'sequence') return SOME_SEQUENCE;
  if (node.form === 'alias') return SINGLE;
  return node.type ? value(typeIn(e.meaningOf(file, node.type)), 'constant') : asType();
}

/** The `P` of `is(F P == function)` is the parameter types. */
function meaningOfDeducedName({ specialization }: IsExpression): Meaning {
  const keyword = specialization?.kind === 'Keyword' ? specialization.text : '';
  if (['function', 'super', '__parameters'].includes(keyword)) return SOME_SEQUENCE;
  return keyword === 'module' || keyword === 'package' ? SINGLE : asType();
}
