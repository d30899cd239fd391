id: all-satisfy-to-fold
message: Writes `allSatisfy` over a named sequence as a fold with `&&`
note: With one element, a fold without `true` would have the type of the predicate, which need not be bool.
syntax: [tuple-fold]
pattern: allSatisfy!($F, $ITEMS)
fix: true && ... && $F!$ITEMS
resolvesTo: std.meta.allSatisfy
dropsImport: true
constraints:
  F: {kind: [Identifier, MemberExpression], meaning: [symbol, single]}
  ITEMS: {kind: Identifier, meaning: sequence}
not:
  any:
    # An alias can't name an expression.
    - inside: {kind: [AliasBinding, AliasAssignment, OldAliasDeclaration]}
    # In run-time code, a fold compiles the terms after its answer too.
    - inside:
        kind: BlockStatement
        stopBy:
          any:
            - kind: [StaticIfCondition, StaticAssert, TemplateInstance, FunctionDeclaration, DeclarationBlock]
            - {kind: VariableDeclaration, has: {kind: Attribute, regex: ^enum$}}
examples:
  valid:
    - import std.meta; alias Holds(alias F, Items...) = allSatisfy!(F, Items);
    - import std.meta; bool holds(alias F, Items...)() { return allSatisfy!(F, Items); }
  invalid:
    - code: import std.meta; enum fails(alias F, Items...) = !allSatisfy!(F, Items);
      fixed: enum fails(alias F, Items...) = !(true && ... && F!Items);
