id: static-map-to-fold
message: Writes `staticMap` over a named sequence with `...`
syntax: [tuple-fold]
pattern: staticMap!($F, $ITEMS)
fix: $F!$ITEMS...
resolvesTo: std.meta.staticMap
dropsImport: true
constraints:
  F: {kind: [Identifier, MemberExpression], meaning: [symbol, single]}
  ITEMS: {kind: Identifier, meaning: sequence}
# A map is a list, so it can't be a variable's type or an operand.
inside: {kind: [TemplateInstance, AliasBinding, ForeachStatement, StaticForeachDeclaration]}
examples:
  valid:
    - import std.meta, std.traits; void f(Types...)(staticMap!(Unqual, Types) values);
    - import std.meta, std.traits; alias A(T) = staticMap!(Unqual, T);
  invalid:
    - code: import std.meta; alias Map(alias F, Types...) = staticMap!(F, Types);
      fixed: alias Map(alias F, Types...) = F!Types...;
