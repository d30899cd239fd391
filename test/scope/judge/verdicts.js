// Compares one of dmeta's answers with what the compiler said: true, false, or undefined if that doesn't settle it.
const path = require('node:path');

const lineOf = (file, offset) => file.lines.positionOf(offset).line;

/** The compiler places a parameter at its function, and a loop's or a condition's variable at its statement. */
function linesOf({ file, node }) {
  const parent = file.parentOf(node);
  let { start } = node;
  if (node.kind === 'Parameter') start = file.parentOf(parent).start;
  else if (/^(ForeachVariable|ConditionVariable|Contract|Declarator)$/.test(node.kind)) start = parent.start;
  // Inside a template, its name can mean the member of that name.
  const end = node.kind === 'TemplateDeclaration' ? node.end : (node.name ?? node).end;
  return [lineOf(file, start), lineOf(file, end)];
}

function isAt(definition, place) {
  const [first, last] = linesOf(definition);
  const isInFile = place.file.endsWith(path.sep + definition.file.path);
  return isInFile && first <= place.line && place.line <= last;
}

/** The compiler sees through aliases. Undefined stands for a target that dmeta makes no claim about. */
function targetsOf(names, definition, seen) {
  const { file, node } = definition;
  if (seen.has(node)) return [];
  seen.add(node);
  const parent = file.parentOf(node);
  if (/^(Import|ImportBinding|TemplateParameter|IsExpression)$/.test(node.kind)) return [undefined];
  if (node.kind === 'ForeachVariable') {
    const mayBeAlias = parent.isStatic !== false || /unknown|sequence/.test(names.valueOf(parent.aggregate, file).kind);
    return mayBeAlias && parent.aggregate.kind !== 'Interval' ? [definition, undefined] : [definition];
  }
  const target = node.kind === 'AliasBinding' ? node.value : parent?.kind === 'OldAliasDeclaration' && parent.type;
  if (!target) return [definition];
  const found = target.kind === 'TemplateInstance' ? undefined : names.definitionsOf(target, file);
  return [definition, ...(found?.flatMap((each) => targetsOf(names, each, seen)) ?? [undefined])];
}

/** `places` has several entries for overloads, of which some may be out of the site's sight. */
function judgeDefinitions(names, definitions, places) {
  if (!places.some(Boolean)) return undefined;
  const seen = new Set();
  const targets = definitions.flatMap((definition) => targetsOf(names, definition, seen));
  if (targets.some((target) => target && places.some((place) => place && isAt(target, place)))) return true;
  return targets.includes(undefined) ? undefined : false;
}

const WIDTHS = { size_t: ['uint', 'ulong'], ptrdiff_t: ['int', 'long'] };

function fits(type, fact) {
  if (type.kind === 'unknown') return true;
  if (type.kind === 'pointer' && fact.kind === 'function') return fits(type.element, fact);
  if (type.kind !== fact.kind) return false;
  if (fact.isReadOnly && type.qualifiers.every((qualifier) => qualifier === 'shared')) return false;
  if (fact.isShared && !type.qualifiers.includes('shared')) return false;
  if (type.element) return fits(type.element, fact.element);
  if (type.returnType) return !fact.returnType || fits(type.returnType, fact.returnType);
  if (type.definition) return isAt(type.definition, fact.place);
  return (WIDTHS[type.name] ?? [type.name]).includes(fact.name);
}

/** `topic` is whether the compiler found a `type` or a `value`. */
function judgeMeaning(meaning, topic, fact) {
  if (meaning.kind === 'sequence') return fact.kind === 'sequence' && (meaning.length ?? fact.length) === fact.length;
  if (fact.kind === 'sequence' || meaning.kind === 'module') return false;
  return !meaning.type || (meaning.kind === topic && fits(meaning.type, fact));
}

const showDefinition = ({ file, node }) => `${file.path}:${lineOf(file, node.start)}`;

function showType(type) {
  const inner = type.element ?? type.returnType;
  const detail = inner ? `of ${showType(inner)}` : (type.name ?? (type.definition && showDefinition(type.definition)));
  return [...type.qualifiers, type.kind, detail].filter(Boolean).join(' ');
}

function showAnswer(answer) {
  if (Array.isArray(answer)) return `[${answer.map(showDefinition).join(', ')}]`;
  return `${answer.kind} ${answer.type ? showType(answer.type) : (answer.length ?? '')}`.trim();
}

module.exports = { judgeDefinitions, judgeMeaning, lineOf, showAnswer };
