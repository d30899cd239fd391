/**
 * Gives a field its first value, as a constructor's first assignment does: without `opAssign`, without destroying
 * the old value, and also if the field is `const`.
 */
module dmeta_support.fields;

/// Use it as `Initial!(typeof(field)) initial = { value }; initial.moveTo(field);`
struct Initial(T)
{
    // A union's member is neither copied nor destroyed by the compiler.
    union { T value; }

    void moveTo()(scope ref T field) scope @trusted
    {
        if (__ctfe)
            return assignBits(field, value);
        (cast(ubyte*) &field)[0 .. T.sizeof] = (cast(ubyte*) &value)[0 .. T.sizeof];
    }
}

// Compile-time code cannot see a value as bytes, so it goes down to the fields.
private void assignBits(T)(ref T target, ref T source)
{
    static if (is(T == struct) && !__traits(isNested, T))
    {
        static foreach (i; 0 .. T.tupleof.length)
            assignBits(target.tupleof[i], source.tupleof[i]);
    }
    else static if (__traits(isStaticArray, T) && !is(immutable T == immutable void[n], size_t n))
    {
        foreach (i; 0 .. T.length)
            assignBits(target[i], source[i]);
    }
    else static if (is(T == struct) || is(T == union))
        assert(false, "cannot initialize a " ~ T.stringof ~ " at compile time");
    else
        cast() target = cast() source;
}

@safe pure nothrow @nogc unittest
{
    static struct Strict
    {
        immutable int n;
        @disable this(this);
        @disable void opAssign(Strict);
    }

    static int make()
    {
        Strict field;
        Initial!Strict initial = { Strict(4) };
        initial.moveTo(field);
        return field.n;
    }

    static assert(make() == 4);
    assert(make() == 4);
}
