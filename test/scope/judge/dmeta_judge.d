/// What the probes print: types and places, as JSON.
module dmeta_judge;

enum digits(size_t n) = n.stringof[0 .. $ - (size_t.sizeof == 8 ? 2 : 1)];

enum place(string file, int line, int column) = `{"file":"` ~ file ~ `","line":` ~ digits!line ~ `}`;

/// A sequence of one type arrives here as that type, so `spelling` tells them apart.
template types(string spelling, Types...)
{
    static if (spelling[0] == '(')
        enum types = `{"kind":"sequence","length":` ~ digits!(Types.length) ~ `}`;
    else
        enum types = type!(Types[0]);
}

enum type(T) = `{` ~ shape!T
    ~ (is(T == const) || is(T == immutable) || is(T == inout) ? `,"isReadOnly":true` : ``)
    ~ (is(T == shared) ? `,"isShared":true` : ``) ~ `}`;

private template shape(T)
{
    static if (is(T == enum))
        enum shape = `"kind":"enum","place":` ~ place!(__traits(getLocation, T));
    else static if (is(T == struct) || is(T == union) || is(T == class) || is(T == interface))
        enum shape = `"kind":"aggregate","place":` ~ place!(__traits(getLocation, T));
    else static if (is(T == delegate))
        enum shape = `"kind":"delegate"` ~ result!T;
    else static if (is(T == function))
        enum shape = `"kind":"function"` ~ result!T;
    else static if (is(T == noreturn) || is(immutable T == immutable typeof(null)) || is(T == __vector))
        enum shape = `"kind":"other"`;
    else static if (is(T == Item[n], Item, size_t n))
        enum shape = `"kind":"staticArray","element":` ~ type!Item;
    else static if (is(T == Value[Key], Value, Key))
        enum shape = `"kind":"associativeArray","element":` ~ type!Value;
    else static if (is(T == Element[], Element))
        enum shape = `"kind":"slice","element":` ~ type!Element;
    else static if (is(typeof(*T.init) == function))
        enum shape = shape!(typeof(*T.init));
    else static if (is(T == Target*, Target))
        enum shape = `"kind":"pointer","element":` ~ type!Target;
    else static if (is(immutable T == immutable U, U))
        enum shape = `"kind":"fundamental","name":"` ~ U.stringof ~ `"`;
}

private template result(F)
{
    static if (is(F R == return))
        enum result = `,"returnType":` ~ type!R;
}

/// The places of a function and its overloads, each followed by a comma. Empty if its parent has it from a mixin, and hides it.
enum overloads(alias symbol) = () {
    string places;
    bool holdsSymbol;
    static foreach (overload; __traits(getOverloads, __traits(parent, symbol), __traits(identifier, symbol), true))
    {
        places ~= place!(__traits(getLocation, overload)) ~ `,`;
        holdsSymbol |= __traits(isSame, overload, symbol);
    }
    return holdsSymbol ? places : ``;
}();
