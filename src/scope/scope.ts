// A scope: the names, imports and mixins that a list of declarations or statements holds.
import { isAggregate, isCustom } from '../syntax/categories';
import type {
  Attribute,
  ConditionalDeclaration,
  ConditionalStatement,
  CustomNode,
  Import,
  ImportDeclaration,
  MixinDeclaration,
  Name,
  Node,
  TemplateMixin,
} from '../syntax/nodes';
import type { Range } from '../syntax/range';
import type { SourceFile } from '../syntax/source-file';
import { walk } from '../syntax/walk';
import type { Definition } from './definition';
import { PRIVATE, PUBLIC, VISIBILITY_LEVELS, visibilityIn, type Visibility } from './visibility';

/** A stretch of code that is compiled only under a condition. `other` is the branch that excludes it. */
export interface Guard {
  readonly branch: Range;
  readonly other: Range | null;
  readonly outer: Guard | null;
}

/** Where something in a scope can be seen: from `from` to `to`, if its guard holds. */
export interface Reach {
  readonly from: number;
  readonly to: number;
  readonly guard: Guard | null;
}

/** Where a name is used, if that is inside the scope being searched. */
export type Site = Range | undefined;

export interface Entry extends Definition, Reach {
  readonly visibility: Visibility;
}

export interface ImportEntry extends Reach {
  readonly node: Import;
  readonly visibility: Visibility;
}

/** Something that declares names out of sight. A plugin's declaration or statement may, once it is lowered. */
export interface MixinEntry extends Reach {
  readonly node: TemplateMixin | MixinDeclaration | CustomNode;
  readonly attributes: readonly string[];
  readonly visibility: Visibility;
}

interface Surroundings {
  readonly attributes: readonly string[];
  readonly guard: Guard | null;
  readonly visibility?: Visibility;
}

/** Not `Infinity`: one number that is no small integer makes V8 box the offsets of every range and node. */
export const NO_END = 0x3fffffff;

export const PLAIN: Surroundings = { attributes: [], guard: null };

function withAttributes(around: Surroundings, written: readonly Attribute[]): Surroundings {
  if (written.length === 0) return around;
  const names = written.map(({ name }) => name);
  const visibility = visibilityIn(written);
  const overridden = visibility ? VISIBILITY_LEVELS : [];
  const kept = around.attributes.filter((name) => !overridden.includes(name) && !names.includes(name));
  return { attributes: [...kept, ...names], guard: around.guard, visibility: visibility ?? around.visibility };
}

export class Scope {
  /** Constructors are listed as `this`, postblits as `this(this)`, destructors as `~this`; `alias this` is itself. */
  readonly names = new Map<string, Entry[]>();
  /** Whole-module imports. Selective and renamed ones declare names instead. */
  readonly imports: ImportEntry[] = [];
  readonly mixins: MixinEntry[] = [];

  /** In a function body a name is seen only after its declaration; that is `isOrdered`. */
  constructor(
    readonly file: SourceFile,
    readonly isOrdered: boolean,
  ) {}

  declare(name: Name | string | null, node: Node, around = PLAIN, from = this.startOf(node), to = NO_END): void {
    if (name === null) return;
    const text = typeof name === 'string' ? name : name.text;
    const { attributes, guard, visibility = PUBLIC } = around;
    const entry = {
      name: text,
      node,
      file: this.file,
      attributes,
      isConditional: guard !== null,
      from,
      to,
      guard,
      visibility,
    };
    const entries = this.names.get(text);
    if (entries) entries.push(entry);
    else this.names.set(text, [entry]);
  }

  /** Declares a parameter, a loop variable or the like, which is seen only inside `within`. */
  declareVariable(node: Node | null, within: Range, outer = PLAIN): void {
    if (!node || !('attributes' in node)) return;
    const around = withAttributes(outer, node.attributes);
    if (node.kind === 'UnpackPattern') for (const item of node.items) this.declareVariable(item, within, around);
    else if ('name' in node && node.name?.kind === 'Name')
      this.declare(node.name, node, around, within.start, within.end);
  }

  addAll(members: readonly Node[], around = PLAIN): void {
    for (const member of members) {
      if (member.kind === 'AttributeLabel') around = withAttributes(around, member.attributes);
      else this.add(member, around);
    }
  }

  private startOf(node: Node): number {
    if (!this.isOrdered) return 0;
    // A variable's own initializer still sees the outer name; a function or a type sees itself.
    return node.kind === 'Declarator' || node.kind === 'AliasBinding' ? node.end : node.start;
  }

  private add(node: Node, outer: Surroundings): void {
    const around = 'attributes' in node ? withAttributes(outer, node.attributes) : outer;
    switch (node.kind) {
      case 'FunctionDeclaration':
        return this.declare(node.name, node, withAttributes(around, node.memberAttributes));
      case 'Constructor':
      case 'Postblit':
      case 'Destructor': {
        const name = { Constructor: 'this', Postblit: 'this(this)', Destructor: '~this' }[node.kind];
        return this.declare(name, node, withAttributes(around, node.memberAttributes));
      }
      case 'VariableDeclaration':
      case 'BitFieldDeclaration':
      case 'OldAliasDeclaration':
        for (const declarator of node.declarators) this.declare(declarator.name, declarator, around);
        return;
      case 'AliasDeclaration':
        for (const binding of node.bindings) this.declare(binding.name, binding, around);
        return;
      case 'UnpackDeclaration':
        for (const { pattern, end } of node.bindings) {
          this.declareVariable(pattern, { start: this.isOrdered ? end : 0, end: NO_END }, around);
        }
        return;
      case 'TemplateDeclaration':
      case 'AliasAssignment':
        return this.declare(node.name, node, around);
      case 'EnumDeclaration':
        if (node.name) this.declare(node.name, node, around);
        else for (const member of node.members ?? []) this.declare(member.name, member, around);
        return;
      case 'ImportDeclaration':
        return this.addImports(node, around);
      case 'TemplateMixin':
      case 'MixinDeclaration':
        if (node.kind === 'TemplateMixin') this.declare(node.name, node, around);
        return this.addMixin(node, around);
      case 'AliasThis':
        return this.declare('alias this', node, around);
      case 'DeclarationBlock':
        return this.addAll(node.members, around);
      case 'ConditionalDeclaration':
      case 'ConditionalStatement':
        return this.addBranches(node, around);
      case 'StaticForeachDeclaration':
      case 'ForeachStatement': {
        if (node.kind === 'ForeachStatement' && !node.isStatic) return;
        // The loop's own aggregate is evaluated before the body declares anything.
        return this.addUnscoped(node.body, {
          ...around,
          guard: { branch: node.body, other: node.aggregate, outer: around.guard },
        });
      }
      case 'LabeledStatement':
        return this.addUnscoped(node.statement, around);
      case 'PragmaStatement':
        return this.addUnscoped(node.body, around);
      default:
        if (isCustom(node)) this.addMixin(node, around);
        if (!isAggregate(node)) return;
        if (node.name) this.declare(node.name, node, around);
        else this.addAll(node.body?.members ?? [], around);
    }
  }

  private addMixin(node: MixinEntry['node'], { attributes, guard, visibility = PUBLIC }: Surroundings): void {
    this.mixins.push({ node, attributes, from: this.isOrdered ? node.end : 0, to: NO_END, guard, visibility });
  }

  /** Adds a statement whose braces open no scope. */
  addUnscoped(node: Node | null, around = PLAIN): void {
    if (node) this.addAll(node.kind === 'BlockStatement' ? node.statements : [node], around);
  }

  private addBranches(first: ConditionalDeclaration | ConditionalStatement, around: Surroundings): void {
    let node: Node | null = first;
    for (; node?.kind === 'ConditionalDeclaration' || node?.kind === 'ConditionalStatement'; node = node.else) {
      const branch = { start: node.condition.start, end: node.then.end };
      const taken = { ...around, guard: { branch, other: node.else, outer: around.guard } };
      this.addDeducedNames(node.condition, taken);
      this.addUnscoped(node.then, taken);
      if (node.else) around = { ...around, guard: { branch: node.else, other: branch, outer: around.guard } };
    }
    this.addUnscoped(node, around);
  }

  /** `static if (is(T == U[], U))` declares `U`. */
  private addDeducedNames(condition: Node, around: Surroundings): void {
    walk(condition, (node) => {
      if (node.kind !== 'IsExpression') return;
      this.declare(node.name, node, around, node.type.end);
      for (const parameter of node.parameters) this.declare(parameter.name, parameter, around, node.type.end);
    });
  }

  private addImports(declaration: ImportDeclaration, outer: Surroundings): void {
    const { visibility = PRIVATE } = outer;
    const around = outer.visibility ? outer : { ...outer, attributes: [...outer.attributes, 'private'], visibility };
    for (const node of declaration.imports) {
      for (const binding of node.bindings) this.declare(binding.alias ?? binding.name, binding, around);
      if (node.alias) this.declare(node.alias, node, around);
      else if (node.bindings.length === 0) {
        this.declare(node.module.text.split('.')[0]!, node, around);
        if (around.attributes.includes('static')) continue;
        this.imports.push({ node, visibility, from: this.startOf(node), to: NO_END, guard: around.guard });
      }
    }
  }
}
