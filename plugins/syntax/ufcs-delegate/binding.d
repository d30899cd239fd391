/// Makes a delegate of a free function and its first argument.
module dmeta_support.binding;

/// The first argument chooses among overloads. It is kept on the heap, or its address is if `target` takes it by `ref`.
template bindFirst(alias target)
{
    static foreach (overload; __traits(getOverloads, __traits(parent, target), __traits(identifier, target)))
    {
        static if (is(typeof(&overload)) && ParametersOf!overload.length > 0)
            alias bindFirst = bindOverload!overload;
    }
}

private template bindOverload(alias target)
{
    import core.lifetime : forward;

    static if (is(FunctionOf!target Types == function))
        alias First = Types[0];

    struct Bound
    {
        static if (takesReference!target)
        {
            First* address;
            ref First first() { return *address; }
        }
        else
            First first;

        auto ref call(ParametersOf!target[1 .. $] rest) { return target(first, forward!rest); }
    }

    static if (takesReference!target)
        auto bindOverload(ref First first) { return &(new Bound(&first)).call; }
    else
        auto bindOverload(First first) { return &(new Bound(first)).call; }
}

private template FunctionOf(alias target)
{
    static if (is(typeof(&target) == Function*, Function))
        alias FunctionOf = Function;
}

private template ParametersOf(alias target)
{
    static if (is(FunctionOf!target Parameters == __parameters))
        alias ParametersOf = Parameters;
}

private enum takesReference(alias target) = () {
    foreach (storage; [__traits(getParameterStorageClasses, FunctionOf!target, 0), ""])
        if (storage == "ref" || storage == "out")
            return true;
    return false;
}();

version (unittest)
{
    private int sample(int[] items, int index) @safe pure nothrow { return items[index]; }
    private size_t sample(string text) @safe pure nothrow { return text.length; }
}

@safe pure nothrow unittest
{
    assert(bindFirst!sample([4, 5])(1) == 5 && bindFirst!sample("abc")() == 3);
}
