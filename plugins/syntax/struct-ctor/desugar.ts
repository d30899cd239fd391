// Each constructor becomes a private method with the same body, and a `static opCall` that calls it on a new value.
import path from 'node:path';
import {
  bracesOpenScope,
  code,
  findAll,
  hasAttribute,
  isFunction,
  join,
  type AssignExpression,
  type Attribute,
  type Code,
  type Constructor,
  type Context,
  type Editor,
  type Parameter,
  type SupportModule,
} from 'dmeta';
import { chainAround, firstAssignments, type FirstAssignment } from './first-assignments';
import { isElaborateValue, needsMove } from './parameters';
import {
  buildsItself,
  delegationsIn,
  enclosingFunction,
  hasInvariant,
  hasPlainFields,
  inheritsPurity,
  isDefaultConstructor,
  parametersOf,
  type Member,
  type Struct,
} from './struct';

export const SUPPORT: SupportModule = { name: 'fields', path: path.join(__dirname, 'fields.d'), version: 1 };

export const METHOD = 'construct';

const VISIBILITIES = ['public', 'package', 'protected', 'export', 'private'];
const INFERRED = ['@safe', '@trusted', '@system', 'pure', 'nothrow', '@nogc'];

export class Desugaring {
  private readonly delegates: boolean;
  /** Overloads can share a name only if each `opCall` is sure to reach its own. Delegation needs them to. */
  private readonly sharedName: string | undefined;

  constructor(
    private readonly struct: Struct,
    private readonly context: Context,
    private readonly edit: Editor,
  ) {
    const constructors = struct.constructors.map(({ node }) => node);
    this.delegates = constructors.some((node) => delegationsIn(node).length > 0);
    const isSimple = (parameter: Parameter) =>
      !hasAttribute(parameter, 'ref') && !isElaborateValue(parameter, struct, context.names);
    const canShare =
      this.delegates || constructors.every((node) => !node.templateParameters && parametersOf(node).every(isSimple));
    this.sharedName = canShare ? edit.freshName(METHOD) : undefined;
  }

  run(): void {
    const { struct, edit } = this;
    for (const member of struct.constructors) this.desugar(member);
    const hasDefault = struct.constructors.some(
      (member) => isDefaultConstructor(member) && (!member.isConditional || parametersOf(member.node).length > 0),
    );
    // `new S(x)` would fill the fields with its arguments, and `S()` would no longer compile. Being variadic
    // makes that overload lose to a `this()` that is compiled only under a condition.
    const additions = [
      ...(hasDefault
        ? []
        : [
            `static ${struct.name} opCall()(${struct.isRejected ? 'void[0][]...' : ''}) { return ${struct.name}.init; }`,
          ]),
      ...(/@disable\s+new\b/.test(struct.file.textOf(struct.node)) ? [] : ['@disable new();']),
    ];
    if (additions.length > 0) edit.prependTo(struct.node.body!, ...additions);
  }

  private desugar({ node, attributes }: Member<Constructor>): void {
    const {
      edit,
      context: { file, names },
      struct,
    } = this;
    if (attributes.includes('@disable')) {
      edit.replace(node.keyword, `static ${struct.name} opCall`);
      if (this.delegates)
        edit.insertAfter(
          node,
          code` @disable private void ${this.sharedName!}${{ start: node.keyword.end, end: node.parameters.end }};`,
        );
      return;
    }
    const name = this.sharedName ?? edit.freshName(METHOD);
    const needsBraces = file.parentOf(node)?.kind !== 'DeclarationBlock';
    const separator = !edit.startsLine(node) ? ' ' : file.textOf(node).includes('\n') ? '\n\n' : '\n';
    const opCall = this.opCallFor(node, attributes, name);
    // Inside a function the compiler infers the members' attributes in order, so the method must come first.
    const isLocal = [...file.ancestorsOf(node)].some(isFunction);
    edit.insertBefore(node, [needsBraces ? '{ ' : '', isLocal ? '' : [opCall, separator], 'private ']);
    edit.insertAfter(node, [isLocal ? [separator, opCall] : '', needsBraces ? ' }' : '']);
    for (const attribute of node.attributes) if (VISIBILITIES.includes(attribute.name)) edit.removeLine(attribute);
    edit.replace(node.keyword, `void ${name}`);
    for (const callee of delegationsIn(node)) edit.replace(callee, name);
    for (const type of findAll(node.body!, 'Typeof', (inner) => !isFunction(inner)))
      if (!type.operand) edit.replace(type, 'typeof(this)');

    const lent = parametersOf(node).filter((parameter) => this.isLent(parameter, node));
    for (const parameter of lent) edit.insertBefore(parameter.type!, 'ref ');
    // Only a `this(…)` call can leave arguments out, and a `ref` could not take the default.
    for (const parameter of this.delegates ? [] : parametersOf(node).filter((item) => item.default)) {
      edit.remove({ start: (parameter.name ?? parameter.type!).end, end: parameter.default!.end });
    }
    const { sure } = firstAssignments(node, struct, names);
    for (const { node: assignment } of sure) {
      const isInnermost = !sure.some((other) => chainAround(other.node, struct)!.indexOf(assignment) > 0);
      if (isInnermost) this.constructFields(chainAround(assignment, struct)!, sure, node);
    }
  }

  /** Rewrites the statement that `chain` makes up. Its value stays in place, and each constructed field gives the next. */
  private constructFields(
    chain: readonly AssignExpression[],
    firsts: readonly FirstAssignment[],
    ctor: Constructor,
  ): void {
    const {
      edit,
      struct: { file },
    } = this;
    const statement = file.parentOf(chain.at(-1)!)!;
    const scope = bracesOpenScope(file.parentOf(statement)!) ? statement : ctor;
    const firstOf = (link: AssignExpression) => firsts.find(({ node }) => node === link);
    const aroundValue = ({ node: { left }, isPlain }: FirstAssignment): [Code, Code] => {
      const type = code`${edit.importSupport(SUPPORT, 'Initial')}!(typeof(${left}))`;
      if (isPlain) return [code`${type}(`, code`).moveTo(${left});`];
      // Only the braces can call a constructor to convert the value.
      const initial = edit.freshName('initial', scope);
      return [code`${type} ${initial} = { `, code` }; ${initial}.moveTo(${left});`];
    };

    const innermost = firstOf(chain[0]!)!;
    const [opening, closing] = aroundValue(innermost);
    const rest = [closing];
    let value: Code = innermost.node.left;
    for (const link of chain.slice(1)) {
      const first = firstOf(link);
      if (first) {
        const [before, after] = aroundValue(first);
        rest.push([before, value, after]);
      }
      value = first ? link.left : code`${link.left} = ${value}`;
    }
    if (!firstOf(chain.at(-1)!)) rest.push(code`${value};`);
    const needsBraces = chain.length > 1 || !innermost.isPlain;
    const { right } = innermost.node;
    edit.replace({ start: statement.start, end: right.start }, [needsBraces ? '{ ' : '', opening]);
    edit.replace({ start: right.end, end: statement.end }, [join(rest, ' '), needsBraces ? ' }' : '']);
  }

  /** The `opCall` owns a parameter that may be costly to copy, and lends it to the method. */
  private isLent(parameter: Parameter, ctor: Constructor): boolean {
    const {
      struct,
      delegates,
      context: { names },
    } = this;
    return isElaborateValue(parameter, struct, names) && !needsMove(parameter, ctor, struct, delegates, names);
  }

  private opCallFor(ctor: Constructor, attributes: readonly string[], method: string): Code {
    const {
      edit,
      struct,
      context: { names },
    } = this;
    const parameters = parametersOf(ctor).map((node) => ({
      node,
      name: node.name?.text ?? edit.freshName('argument', ctor),
    }));
    const declared = parameters.map(({ node, name }): Code => {
      return node.name
        ? node
        : [{ start: node.start, end: node.type!.end }, ` ${name}`, { start: node.type!.end, end: node.end }];
    });
    // As lvalues, by-value arguments could reach an overload that takes a `ref`.
    const hasRefOverload =
      this.sharedName &&
      struct.constructors.some(({ node }) => parametersOf(node).some((item) => hasAttribute(item, 'ref')));
    const passed = parameters.map(({ node, name }) => {
      const isForwarded =
        needsMove(node, ctor, struct, this.delegates, names) || (hasRefOverload && !hasAttribute(node, 'ref'));
      return isForwarded ? `${edit.importName('core.lifetime', 'forward')}!${name}` : name;
    });
    const templateArguments = ctor.templateParameters
      ? `!(${ctor.templateParameters.items.map(({ name }) => name.text).join(', ')})`
      : '';
    const result = edit.freshName('result', ctor);
    const statements: Code[] = [
      `${struct.name} ${result}${enclosingFunction(struct) || !hasPlainFields(struct, names) ? ` = ${struct.name}.init` : ''};`,
      `${result}.${method}${templateArguments}(${passed.join(', ')});`,
      ...(hasInvariant(struct, names) ? [`() @trusted { assert(&${result}); }(); /* checks the invariant */`] : []),
      `return ${result};`,
    ];
    return [this.headerFor(ctor, attributes, declared), this.bodyLike(ctor, statements)];
  }

  /**
   * A function must be allowed to destroy its result, so with a destructor about, the attributes are inferred.
   * Inference cannot follow a recursion.
   */
  private headerFor(ctor: Constructor, attributes: readonly string[], parameters: readonly Code[]): Code {
    const {
      struct,
      context: { file, names },
    } = this;
    const mayBeDestroyed = names.membersOf(struct, '~this')?.length !== 0 || !hasPlainFields(struct, names);
    const isInferred =
      mayBeDestroyed && !buildsItself(struct, names) && INFERRED.some((name) => hasAttribute(ctor, name));
    const isKept = ({ name }: Attribute) =>
      name !== 'return' && name !== 'scope' && !(isInferred && INFERRED.includes(name));
    const before = ctor.attributes.filter(isKept).map((attribute): Code => [attribute, ' ']);
    const after = ctor.memberAttributes.filter(isKept).map((attribute): Code => [' ', attribute]);
    // A `@safe:` label switches inference off.
    const isSafeByLabel = attributes.includes('@safe') && !hasAttribute(ctor, '@safe');
    if (mayBeDestroyed && isSafeByLabel) after.push(hasAttribute(ctor, '@system') ? ' @system' : ' @trusted');
    if (inheritsPurity(struct) && !isInferred && !hasAttribute(ctor, 'pure')) after.push(' pure');
    const constraint = ctor.constraint ? code` if (${ctor.constraint})` : '';
    const list =
      parametersOf(ctor).every(({ name }) => name) && file.commentsIn(ctor.parameters).length === 0
        ? ctor.parameters
        : code`(${join(parameters, ', ')})`;
    return code`${before}static ${isInferred ? 'auto' : struct.name} opCall${ctor.templateParameters ?? ''}${list}${after}${constraint}`;
  }

  /** Laid out as the constructor's own body is. */
  private bodyLike(ctor: Constructor, statements: readonly Code[]): Code {
    const body = ctor.body!;
    if (!this.context.file.textOf(ctor).includes('\n')) return code` { ${join(statements, ' ')} }`;
    return code`${this.edit.startsLine(body) ? '\n' : ' '}{\n\t${join(statements, '\n\t')}\n}`;
  }
}
