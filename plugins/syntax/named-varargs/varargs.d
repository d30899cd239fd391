/// Reads the arguments of a function with D's run-time `...`, and checks each against its `TypeInfo`.
module dmeta_support.varargs;

import core.vararg;

/// On x86-64 Unix, DMD looks this name up where a function with `...` is defined. Elsewhere it is not used.
static if (is(va_list == Tag*, Tag)) alias __va_list_tag = Tag;
else alias __va_list_tag = void;

/// The arguments of one call. It must not outlive that call. A copy reads on by itself.
struct Varargs
{
    private const(TypeInfo)[] types;
    private size_t index;
    private Cursor first, current;

    /// Takes the function's `_arguments` and `_argptr`.
    this(const(TypeInfo)[] types, ref va_list list) @system pure nothrow @nogc
    {
        this.types = types;
        first = current = Cursor(list);
    }

    /// How many arguments were passed, read or not.
    size_t length() const @safe pure nothrow @nogc { return types.length; }

    /// Whether `next` has read them all.
    bool empty() const @safe pure nothrow @nogc { return index == types.length; }

    /// The type of the argument that `next` reads.
    TypeInfo type() const @trusted pure nothrow @nogc { return typeAt(index); }

    /// Reads the next argument, which must be a `T`.
    T next(T)() @system
    {
        check!T(index);
        index++;
        version (GNU) learn!T();
        return current.read!T;
    }

    /// Reads argument `i`, which must be a `T`. It doesn't move `next`. GDC needs the `Structs` that stand before it.
    T get(T, Structs...)(size_t i) @system
    {
        check!T(i);
        version (GNU)
        {
            learn!T();
            static foreach (S; Structs) learn!S();
        }
        auto cursor = i < index ? first : current;
        foreach (before; (i < index ? 0 : index) .. i)
            unchecked(&skip)(cursor, typeAt(before));
        return cursor.read!T;
    }

    private TypeInfo typeAt(size_t i) const @trusted pure nothrow @nogc
    {
        if (i >= types.length) unchecked(&failAtEnd)(i, types.length);
        return cast(TypeInfo) types[i];
    }

    private void check(T)(size_t i) const
    {
        if (!unchecked(&fits!T)(typeAt(i))) unchecked(&failOnType)(i, typeAt(i), typeid(T));
    }

    version (GNU)
    {
        // GDC's `TypeInfo` doesn't say how a struct is passed, so the structs that have been named are remembered.
        private static struct Known { TypeInfo type; void function(ref Cursor) skip; }
        private Known[16] known;

        private void learn(T)()
        {
            static if (is(T Base == enum)) learn!Base();
            else static if (is(T == struct) || is(T == union) || is(T == __vector))
                foreach (ref slot; known)
                    if (slot.type is null || slot.type is typeid(Bare!T))
                    {
                        slot = Known(typeid(Bare!T), (ref Cursor cursor) { cursor.read!(Bare!T); });
                        return;
                    }
        }

        private void skip(ref Cursor cursor, TypeInfo given)
        {
            auto type = unqualified(given);
            if (auto named = cast(TypeInfo_Enum) type) return skip(cursor, named.base);
            foreach (slot; known)
                if (slot.type !is null && slot.type == type) return slot.skip(cursor);
            static foreach (T; List!(float, double, real))
                if (type == typeid(T)) return cast(void) cursor.read!T;
            if (cast(TypeInfo_Array) type) return cast(void) cursor.read!(void[]);
            if (cast(TypeInfo_Delegate) type) return cast(void) cursor.read!(void delegate());
            static foreach (Kind; List!(TypeInfo_Pointer, TypeInfo_Class, TypeInfo_Interface, TypeInfo_AssociativeArray))
                if (cast(Kind) type) return cast(void) cursor.read!(void*);
            static foreach (T; List!(bool, char, wchar, dchar, byte, ubyte, short, ushort, int, uint, long, ulong, typeof(null)))
                if (type == typeid(T)) return cast(void) cursor.read!T;
            if (cursor.passInMemory(type)) return;
            fail("with GDC, `get` passes over a " ~ type.toString ~ " only if it is named: get!(T, " ~ type.toString ~ ")(i)");
        }
    }
    else
    {
        private void skip(ref Cursor cursor, TypeInfo type)
        {
            import core.stdc.stdlib : free, malloc;

            // `va_arg` copies the argument out, and may round its size up.
            real[8] small = void;
            const size = type.tsize + 16;
            auto room = size <= small.sizeof ? cast(void*) small.ptr : malloc(size);
            if (room is null) fail("out of memory");
            scope (exit) if (room !is small.ptr) free(room);
            cursor.pass(unqualified(type), room);
        }
    }
}

private:

alias List(Items...) = Items;
alias Bare(T) = typeof(cast() T.init);

/// A place in the arguments. Unlike some platforms' `va_list`, it can be copied.
struct Cursor
{
    static if (is(va_list == State*, State) && is(State == struct))
    {
        State state;
        this(ref va_list list) pure nothrow @nogc { state = *list; }
        T read(T)() { va_list list = &state; return unchecked(&take!T)(list); }
        void pass()(TypeInfo type, void* room) { va_list list = &state; va_arg(list, type, room); }
    }
    else
    {
        va_list state;
        this(ref va_list list) pure nothrow @nogc { state = list; }
        T read(T)() { return unchecked(&take!T)(state); }
        void pass()(TypeInfo type, void* room) { va_arg(state, type, room); }
    }

    /// On x86-64, a struct above 16 bytes lies on the stack, unless a context pointer makes it go by reference.
    bool passInMemory()(TypeInfo type)
    {
        static struct SystemV { uint integers, floats; size_t stack; void* registers; }
        version (X86_64) enum isSystemV = va_list.sizeof == SystemV.sizeof;
        else enum isSystemV = false;
        const hasPointers = (type.flags & 1) != 0;
        if (!isSystemV || !cast(TypeInfo_Struct) type || type.tsize <= 16 || type.talign > 16 || hasPointers)
            return false;
        auto stack = &(cast(SystemV*) &state).stack;
        *stack = (type.talign == 16 ? alignUp!16(*stack) : *stack) + alignUp(type.tsize);
        return true;
    }
}

T take(T)(ref va_list list)
{
    auto value = va_arg!(Bare!T)(list);
    return *cast(T*) &value;
}

/// Reading arguments and comparing types changes nothing else and throws only errors, but druntime doesn't declare so.
auto unchecked(F)(F callable) @system
{
    static if (is(F Function == delegate) && is(Function Result == return) && is(Function Parameters == __parameters))
        return cast(Result delegate(Parameters) pure nothrow @nogc) callable;
    else static if (is(typeof(*callable) Returned == return) && is(typeof(*callable) Taken == __parameters))
        return cast(Returned function(Taken) pure nothrow @nogc) callable;
}

TypeInfo unqualified(TypeInfo type)
{
    auto qualified = cast(TypeInfo_Const) type;
    return qualified ? unqualified(qualified.base) : type;
}

/// Whether a value of `type` is a `T`, but for qualifiers that it may gain or lose, or is of a class derived from `T`.
bool fits(T)(TypeInfo type)
{
    static if (is(T == Element[], Element))
        alias Forms = List!(T, Bare!Element[], immutable(Element)[], const(Bare!T), immutable T);
    else
        alias Forms = List!(T, Bare!T, const(Bare!T), immutable T);
    static foreach (Form; Forms)
        static if (is(Form : T))
            if (type == typeid(Form)) return true;
    static if (is(T == class) && is(Bare!T : T))
    {
        // DMD doesn't check a cast of `is(…) ? a : b`.
        static if (is(T == const)) type = unqualified(type);
        for (auto each = cast(TypeInfo_Class) type; each; each = each.base)
            if (each == typeid(Bare!T)) return true;
    }
    return false;
}

void failAtEnd(size_t i, size_t length)
{
    fail("there is no argument " ~ decimal(i) ~ " among the " ~ decimal(length) ~ " passed");
}

void failOnType(size_t i, TypeInfo given, const TypeInfo wanted)
{
    fail("argument " ~ decimal(i) ~ " is of type " ~ given.toString ~ ", not " ~ wanted.toString);
}

void fail(string message)
{
    import core.exception : AssertError;

    throw new AssertError(message, __FILE__, __LINE__);
}

string decimal(size_t n)
{
    return (n < 10 ? "" : decimal(n / 10)) ~ cast(char) ('0' + n % 10);
}

unittest
{
    static struct Pair { float a; int b; }
    static struct Wide { long[40] all; }
    enum Colour : ubyte { red, green }

    static void read(int, ...)
    {
        auto args = Varargs(_arguments, _argptr);
        version (X86_64) version (Posix) assert(args.get!(long, Pair)(12) == 7);
        assert(args.length == 13 && args.type == typeid(byte));
        assert(args.get!(long, Pair, Wide)(12) == 7 && args.get!float(1) == 1.5f && args.get!(const(char)[])(3) == "abc");
        assert(args.next!byte == -1 && args.next!float == 1.5f && args.next!real == 2.5L && args.next!string == "abc");
        assert(args.next!Pair == Pair(1, 2) && args.next!Wide.all[39] == 0 && args.next!Colour == Colour.green);
        assert(args.next!Throwable.msg == "e" && args.next!int == 5 && args.get!byte(0) == -1 && !args.empty);
        assert(args.next!(int delegate() @safe pure nothrow @nogc)()() == 5 && args.get!double(11) == 0.5);
    }

    const int five = 5;
    int delegate() @safe pure nothrow @nogc get = () => five;
    read(0, byte(-1), 1.5f, 2.5L, "abc", Pair(1, 2), Wide(), Colour.green, new Exception("e"), five, get, null, 0.5, 7L);
}

unittest
{
    static string refusal(size_t i, ...)
    {
        try Varargs(_arguments, _argptr).get!int(i);
        catch (Error error) return error.msg;
        return null;
    }

    assert(refusal(0, 1L) == "argument 0 is of type long, not int");
    assert(refusal(12, 1) == "there is no argument 12 among the 1 passed");
}
