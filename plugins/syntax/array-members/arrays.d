/// What `opApply` would do if a built-in array had one.
module dmeta_support.arrays;

/// Calls `visit` with each element, or with each index or key and its element. Stops at a result other than 0.
int applyTo(Array, Visit)(auto ref Array items, scope Visit visit)
{
    static if (is(Visit Function == delegate) || is(Visit == Function*, Function))
    {
        static if (is(Function Parameters == function))
            alias Element = Parameters[$ - 1];
    }
    else
        static assert(false, "`opApply` takes a delegate, not a `" ~ Visit.stringof ~ "`");

    // As in a `foreach`, asking for another type of character decodes a string.
    static if (is(Array : Unit[], Unit) || is(Array : Unit[length], Unit, size_t length))
        enum decodes = isCharacter!Unit && isCharacter!Element && Unit.sizeof != Element.sizeof;
    else
        enum decodes = false;

    enum variable = decodes ? "Element item" : "ref item";
    static if (Parameters.length == 1)
        mixin("foreach (" ~ variable ~ "; items) if (auto result = visit(item)) return result;");
    else
        mixin("foreach (key, " ~ variable ~ "; items) if (auto result = visit(key, item)) return result;");
    return 0;
}

private enum isCharacter(T) =
    is(immutable T == immutable char) || is(immutable T == immutable wchar) || is(immutable T == immutable dchar);

@safe pure nothrow @nogc unittest
{
    int[3] fixed = [1, 2, 3];
    assert(applyTo(fixed, (size_t i, ref int x) { x = 0; return i == 1 ? 7 : 0; }) == 7);
    assert(fixed[1] == 0 && fixed[2] == 3);
}

unittest
{
    dstring seen;
    assert(applyTo("aé", (dchar c) { seen ~= c; return 0; }) == 0 && seen == "aé"d);
    assert(applyTo(["four": 4], (string key, ref int x) => key == "four" ? x : 0) == 4);
}
