// Whether code is evaluated at compile time or at run time.
import { hasAttribute, isFunction, walk, type Context, type Definition, type Node, type Statement } from 'dmeta';

/** A `condition` is the one place where D itself stops `&&` and `||` before it has analysed the right side. */
export function stageOf({ file }: Context, site: Node): 'condition' | 'compileTime' | 'runTime' {
  let child = site;
  for (const node of file.ancestorsOf(site)) {
    if (
      node.kind === 'StaticIfCondition' ||
      node.kind === 'StaticAssert' ||
      ('constraint' in node && node.constraint === child)
    )
      return 'condition';
    if (isFunction(node)) return 'runTime';
    switch (node.kind) {
      case 'TemplateInstance':
        if (node.template !== child) return 'compileTime';
        break;
      case 'VariableDeclaration':
        if (['enum', 'static', '__gshared'].some((name) => hasAttribute(node, name))) return 'compileTime';
        break;
      case 'ForeachStatement':
        if (node.isStatic && node.aggregate === child) return 'compileTime';
        break;
      case 'CaseStatement':
        if (!node.statements.includes(child as Statement)) return 'compileTime';
        break;
      case 'StringLiteral':
        // Where a constant's code runs depends on its mixins.
        if (!file.parentOf(node)!.kind.startsWith('Mixin')) return 'runTime';
        break;
      case 'MixinExpression':
      case 'MixinDeclaration':
        if (child === site || child.kind !== 'StringLiteral') return 'compileTime';
        break;
      case 'ArrayType':
      case 'Attribute':
      case 'EnumMember':
      case 'TemplateParameter':
      case 'DeclarationBlock':
        return 'compileTime';
    }
    child = node;
  }
  return 'compileTime';
}

const STATIC_PROPERTIES = ['sizeof', 'alignof', 'offsetof', 'stringof', 'mangleof', 'init'];

/** Whether the pattern reads a variable, so that its values can't live in an `AliasSeq`. */
export function readsVariable({ names }: Context, pattern: Node): boolean {
  const isVariable = (definition: Definition): boolean => {
    const { node, file, attributes } = definition;
    if (node.kind === 'Declarator')
      return file.parentOf(node)?.kind === 'VariableDeclaration' && !attributes.includes('enum');
    if (node.kind === 'Parameter') return true;
    const meaning = names.meaningOfDefinition(definition);
    return meaning.kind === 'value' && meaning.storage === 'variable';
  };
  let found = false;
  walk(pattern, (node) => {
    if (node.kind === 'Typeof' || node.kind === 'IsExpression' || node.kind === 'FunctionLiteral') return false;
    if (node.kind === 'MemberExpression' && STATIC_PROPERTIES.includes(node.member.text)) return false;
    if (node.kind === 'TraitsExpression' && node.name.text !== 'getMember' && node.name.text !== 'child') return false;
    if (node.kind === 'TemplateInstance' && node.template.kind === 'Identifier') return false;
    found ||=
      node.kind === 'ThisExpression' ||
      (node.kind === 'Identifier' && Boolean(names.definitionsOf(node)?.some(isVariable)));
    return !found;
  });
  return found;
}
