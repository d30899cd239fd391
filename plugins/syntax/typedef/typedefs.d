/// What makes a struct of one field act as a `typedef`.
module dmeta_support.typedefs;

/// The struct converts to its field `_base`, and only a value of its own type can be assigned to it.
mixin template Typedef()
{
    alias _base this;

    @disable void opAssign(Other)(auto ref Other other) if (!is(Other : typeof(this)));

    /// Takes a typedef whose base is this one.
    void opAssign(Other)(Other other) if (is(Other : typeof(this)) && !is(immutable Other == immutable typeof(this)))
    {
        typeof(this) converted = other;
        this = converted;
    }
}

@safe pure nothrow @nogc unittest
{
    static struct Id { int _base = -1; mixin Typedef; }

    Id id;
    int plain = id;
    id = Id(4);
    id++;
    assert(plain == -1 && id == 5);
    static assert(!__traits(compiles, id = plain) && !__traits(compiles, { Id other = plain; }));
}
