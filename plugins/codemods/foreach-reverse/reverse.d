/**
 * Backward iteration for `foreach`.
 *
 * Each function visits what the reverse-loop keyword would, in the same order and with the same variable types.
 * None needs Phobos or allocates, and all work at compile time and in `@safe pure nothrow @nogc` code.
 */
module dmeta_support.reverse;

/**
 * The elements of an array, a range or a type with `opApplyReverse` or `opSlice`, from the last.
 * A string is decoded only if `Value`, the loop variable's type, is a character of another width.
 */
pragma(inline, true)
auto reversed(Value = void, A)(auto ref A aggregate)
{
    return backwards!(Loop!(Form.plain, void, Value), !__traits(isRef, aggregate))(aggregate);
}

/// As `reversed`, for two loop variables. An array gives each element's index, then a copy of the element.
pragma(inline, true)
auto reversedIndexed(Index = size_t, Value = void, A)(auto ref A aggregate)
{
    return backwards!(Loop!(Form.indexed, Index, Value), !__traits(isRef, aggregate))(aggregate);
}

/// As `reversedIndexed`, for a second variable that is `ref`.
pragma(inline, true)
auto reversedIndexedRef(Index = size_t, Value = void, A)(auto ref A aggregate)
{
    return backwards!(Loop!(Form.indexedRef, Index, Value), !__traits(isRef, aggregate))(aggregate);
}

/// Counts down from `upper - 1` to `lower`. Writing to a `ref` loop variable steers the count.
pragma(inline, true)
auto reversedInterval(Value = void, Lower, Upper)(Lower lower, Upper upper)
{
    static if (!is(Value == void))
        alias T = Value;
    else static if (is(Lower == Upper))
        alias T = Lower;
    else static if (__traits(isArithmetic, Lower, Upper) && is(typeof(lower + upper)))
        alias T = typeof(lower + upper);
    else
        alias T = typeof(true ? lower : upper);

    alias Counter = typeof(Countdown!T.counter);
    auto range = Countdown!T(cast(Counter) lower, cast(Counter) upper);
    range.popFront();
    // The upper bound may be one more than the counter can hold, as in `ubyte i; 0 .. 256`.
    static if (__traits(isIntegral, T, Upper) && !is(Upper : T))
        if (cast(T) upper != upper)
            range.empty = false;
    return range;
}

/// An array literal as a static array, which is how a loop holds one: without the garbage collector.
T[length] onStack(T, size_t length)(T[length] items)
{
    return take!true(items);
}

/// A compile-time sequence, from the last element.
template Reversed(Items...)
{
    static if (Items.length < 2)
        alias Reversed = Items;
    else
        alias Reversed = Seq!(Reversed!(Items[$ / 2 .. $]), Reversed!(Items[0 .. $ / 2]));
}

/// The compile-time sequence `end - 1`, `end - 2` and so on, down to `first`.
template ReversedIndices(size_t end, size_t first = 0)
{
    static if (end == first)
        alias ReversedIndices = Seq!();
    else static if (end == first + 1)
        alias ReversedIndices = Seq!first;
    else
        alias ReversedIndices = Seq!(ReversedIndices!(end, (first + end) / 2), ReversedIndices!((first + end) / 2, first));
}

/// Code for a mixin: whether `aggregate` is a compile-time sequence. A struct that only forwards to one is not.
enum isSequence(string aggregate) = "is(" ~ here ~ "Reversed!(" ~ aggregate ~ "[0 .. 0]) == " ~ here ~ "Reversed!())"
    ~ " && !is(typeof(" ~ aggregate ~ ") == struct) && !is(typeof(" ~ aggregate ~ ") == class)";

/// Code for a mixin: `Reversed!(aggregate)` if that is a compile-time sequence, else `reversed(aggregate)`.
enum reversedEither(string aggregate) = "mixin(" ~ isSequence!aggregate
    ~ " ? q{" ~ here ~ "Reversed!(" ~ aggregate ~ ")} : q{" ~ here ~ "reversed(" ~ aggregate ~ ")})";

private:

enum here = `imported!"` ~ __MODULE__ ~ `".`;

// GDC inlines a template's function only if told to, hence the pragmas. Without them a loop is ten times as slow.

alias Seq(Items...) = Items;

enum Form { plain, indexed, indexedRef }

struct Loop(Form loopForm, IndexType, ValueType)
{
    enum form = loopForm;
    alias Index = IndexType;
    alias Value = ValueType;
}

enum isSlice(A) = is(immutable A == immutable E[], E);
enum isCharacter(T) = is(immutable T == immutable char) || is(immutable T == immutable wchar)
    || is(immutable T == immutable dchar);

// Unlike `hasMember`, this is not answered by `alias this` or `opDispatch`.
enum declares(A, string name) = () {
    bool found;
    static foreach (member; __traits(allMembers, A))
        found |= member == name;
    return found;
}();

// Tries the protocols in the order the language does. `isOwned` says that the aggregate is a temporary, which
// must be kept alive for the loop. `isSliced` says that it is already the result of `[]`.
pragma(inline, true)
auto backwards(L, bool isOwned, bool isSliced = false, A)(ref A aggregate)
{
    static if (is(A Base == enum))
    {
        Base base = aggregate;
        return backwards!(L, true, isSliced)(base);
    }
    else static if (isSlice!A || (__traits(isStaticArray, A) && !isOwned))
        return overArray!L(aggregate[]);
    else static if (__traits(isStaticArray, A))
        return holding!L(aggregate);
    else static if (!is(A == struct) && !is(A == union) && !is(A == class) && !is(A == interface))
        return aggregate; // Associative arrays and delegates have only one order.
    else static if (!isSliced && declares!(A, "opApplyReverse"))
        return applying!isOwned(aggregate);
    else static if (forwardsToSequence!A && !declares!(A, "opSlice") && !declares!(A, "opIndex"))
    {
        static assert(L.form == Form.plain, A.stringof ~ " is a tuple: loop over its fields to have their indexes");
        return flipping!isOwned(aggregate);
    }
    else static if (!isSliced && __traits(compiles, aggregate[]))
    {
        static if (isOwned && !is(A == class) && !is(A == interface))
            return holding!L(aggregate);
        else
            return forwarding!(L, true)(aggregate[]);
    }
    else static if (declares!(A, "back"))
        return Backs!A(take!isOwned(aggregate));
    else static if (__traits(getAliasThis, A).length == 1)
    {
        static if (isOwned)
            return forwarding!(L, isSliced)(take!false(__traits(getMember, aggregate, __traits(getAliasThis, A)[0])));
        else
            return forwarding!(L, isSliced)(__traits(getMember, aggregate, __traits(getAliasThis, A)[0]));
    }
    else
        static assert(false, "cannot iterate backwards over " ~ A.stringof);
}

pragma(inline, true)
auto forwarding(L, bool isSliced, A)(auto ref A aggregate)
{
    return backwards!(L, !__traits(isRef, aggregate), isSliced)(aggregate);
}

// Moves a temporary and copies anything else. `move` cannot run at compile time.
pragma(inline, true)
A take(bool isOwned, A)(auto ref A value)
{
    import core.lifetime : move;

    static if ((isOwned || !__traits(isRef, value)) && !__traits(isPOD, A) && __traits(compiles, { A moved = move(value); }))
    {
        static if (__traits(isCopyable, A))
            if (__ctfe)
                return value;
        return move(value);
    }
    else
        return value;
}

// The result lives only as long as the loop over `value`.
pragma(inline, true)
T* addressOf(T)(return ref T value) @trusted
{
    return &value;
}

// A tuple cannot carry a `ref`, and `foreach` fails to destroy a tuple that it spreads over its variables.
enum needsDelegate(L, E) = L.form == Form.indexedRef || (L.form == Form.indexed && !__traits(isPOD, E));

pragma(inline, true)
auto overArray(L, E)(return scope E[] items)
{
    // A struct cannot hold `inout` data.
    static if (is(E == inout Plain, Plain))
        alias Element = const Plain;
    else
        alias Element = E;

    static if (needsDelegate!(L, E))
        return IndexedRefs!(L, Element[])(items);
    else
    {
        static if (isCharacter!E && isCharacter!(L.Value) && E.sizeof != L.Value.sizeof)
        {
            auto range = Recoded!(Element, typeof(cast() L.Value.init))(items);
            range.popFront();
        }
        else
            auto range = Elements!Element(items);

        static if (L.form == Form.plain)
            return range;
        else
            return Indexed!(L, typeof(range))(range);
    }
}

struct Elements(E)
{
    E[] items;

    // GDC drops the bounds check only if `empty` makes the same test, and LDC vectorizes only the shrinking slice.
    version (GNU)
    {
        size_t done;

        pragma(inline, true) bool empty() const { return index >= items.length; }
        pragma(inline, true) void popFront() { ++done; }
        pragma(inline, true) size_t index() const { return items.length - 1 - done; }
    }
    else
    {
        pragma(inline, true) bool empty() const { return items.length == 0; }
        pragma(inline, true) void popFront() { items = items[0 .. $ - 1]; }
        pragma(inline, true) size_t index() const { return items.length - 1; }
    }

    // The elements of a `scope` slice are not `scope`, but `return scope` would make every copy of one so.
    pragma(inline, true) ref E front() scope @trusted
    {
        E[] unscoped = items;
        return unscoped[index];
    }
}

// A string's characters from the last, each as its code units of type `To` in their usual order.
// Like the runtime's decoder, it rejects only a character that is cut off by the start of the string.
struct Recoded(From, To)
{
    From[] rest;
    To[4 / To.sizeof] units;
    uint next, count;

pragma(inline, true):
    bool empty() const { return count == 0; }
    To front() const { return units[next % $]; }
    size_t index() const { return rest.length; }

    void popFront() scope
    {
        if (units.length > 1 && ++next < count)
            return;
        next = count = 0;
        if (rest.length == 0)
            return;
        if (rest[$ - 1] >= 0x80)
            return encode(decodeLast());
        units[count++] = cast(To) rest[$ - 1];
        rest = rest[0 .. $ - 1];
    }

    private uint takeUnit() scope
    {
        if (rest.length == 0)
            throwCutOff!(From.sizeof == 1 ? "Invalid UTF-8 sequence" : "Invalid UTF-16 sequence");
        const uint unit = rest[$ - 1];
        rest = rest[0 .. $ - 1];
        return unit;
    }

    private uint decodeLast() scope
    {
        uint unit = takeUnit();
        static if (From.sizeof == 1)
        {
            if (unit < 0x80)
                return unit;
            uint code, trailing;
            for (; unit < 0xC0; unit = takeUnit())
                code |= (unit & 0x3F) << (6 * trailing++ & 31);
            return code | (unit & 0x3F >> (trailing < 6 ? trailing : 6)) << (6 * trailing & 31);
        }
        else static if (From.sizeof == 2)
            return unit >> 10 == 0xDC00 >> 10 ? 0x10000 + (takeUnit() - 0xD800) * 0x400 + (unit - 0xDC00) : unit;
        else
            return unit;
    }

    private void encode(uint code) scope
    {
        static if (To.sizeof == 1)
        {
            if (code > 0x10FFFF)
                assert(false, "not a Unicode character");
            count = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
            for (uint i = count - 1; i > 0; i--, code >>= 6)
                units[i] = cast(To) (0x80 | code & 0x3F);
            units[0] = cast(To) (count == 1 ? code : 0xFF00 >> count | code);
        }
        else static if (To.sizeof == 2)
        {
            count = code < 0x10000 ? 1 : 2;
            units[0] = cast(To) (count == 1 ? code : 0xD800 | (code - 0x10000) >> 10 & 0x3FF);
            units[1] = cast(To) (0xDC00 | code & 0x3FF);
        }
        else
            units[count++] = cast(To) code;
    }
}

// The language lets a decoding loop throw this in `@nogc` code.
void throwCutOff(string message)() @trusted
{
    static void raise() pure
    {
        import core.exception : onUnicodeError;

        onUnicodeError(message, 0);
    }

    (cast(void function() pure @nogc) &raise)();
}

// `foreach` spreads a tuple over its variables, so this needs no delegate.
struct Indexed(L, Range)
{
    static if (is(L.Value == void))
        alias Value = typeof(Range.init.front());
    else
        alias Value = L.Value;

    static struct Pair
    {
        Seq!(L.Index, Value) fields;
        alias fields this;
    }

    Range range;

pragma(inline, true):
    bool empty() const { return range.empty; }
    Pair front() { return Pair(cast(L.Index) range.index, range.front); }
    void popFront() { range.popFront(); }
}

// `opApply` names one instance of the template, which gives the variables their types. The compiler then calls
// the template itself, which takes on the attributes of the loop's body.
struct IndexedRefs(L, Source)
{
    Source source;

    pragma(inline, true)
    int visit(Body)(scope Body loopBody) scope
    {
        scope items = source[];
        for (size_t i = items.length; i-- > 0;)
            if (const stop = loopBody(cast(L.Index) i, items[i]))
                return stop;
        return 0;
    }

    // A type that the loop declares must match exactly.
    static if (is(L.Value == void))
        alias opApply = visit!(int delegate(L.Index, ref typeof(source[][0])));
    else static if (L.form == Form.indexedRef)
        alias opApply = visit!(int delegate(L.Index, ref L.Value));
    else
        alias opApply = visit!(int delegate(L.Index, L.Value));
}

pragma(inline, true)
auto holding(L, A)(ref A aggregate)
{
    static if (is(typeof(aggregate[]) == E[], E) && needsDelegate!(L, E))
        return IndexedRefs!(L, A)(take!true(aggregate));
    else
        return Held!(L, A)(take!true(aggregate));
}

struct Held(L, A)
{
    A aggregate;

    // `foreach` keeps a temporary until the loop ends only if it has a destructor.
    ~this() {}
    auto opSlice() { return forwarding!(L, true)(aggregate[]); }
}

struct Backs(Range)
{
    Range range;

pragma(inline, true):
    bool empty()() { return !!range.empty; }
    auto ref front() { return range.back; }
    void popFront()() { range.popBack(); }
}

// `foreach` takes its variables' types from `opApply`, then calls the function that the alias names. That call
// goes through `alias this`, so overloads, attributes and virtual dispatch are the aggregate's own.
struct Applier(A, bool byValue)
{
    static if (byValue)
        A aggregate;
    else
    {
        A* pointer;

        // The pointer is `scope`, which must not make what the aggregate itself points to `scope`.
        @property ref A aggregate(this This)() scope @trusted
        {
            A* unscoped = pointer;
            return *unscoped;
        }
    }

    alias aggregate this;
    alias opApply = __traits(getMember, A, "opApplyReverse");
}

pragma(inline, true)
auto applying(bool isOwned, A)(ref A aggregate)
{
    enum byValue = isOwned || is(A == class) || is(A == interface);
    // The overload is chosen by the wrapper's qualifiers, so it takes the aggregate's.
    static if (is(A == immutable))
        alias Wrapper = immutable Applier!(A, byValue);
    else static if (is(A == const))
        alias Wrapper = const Applier!(A, byValue);
    else static if (is(A == inout Plain, Plain))
        alias Wrapper = const Applier!(const Plain, byValue);
    else static if (is(A == shared))
        alias Wrapper = shared Applier!(A, byValue);
    else
        alias Wrapper = Applier!(A, byValue);

    static if (byValue)
        return Wrapper(take!isOwned(aggregate));
    else
        return Wrapper(addressOf(aggregate));
}

template forwardsToSequence(A)
{
    static if (__traits(getAliasThis, A).length == 1)
        enum forwardsToSequence = is(typeof(__traits(getMember, A, __traits(getAliasThis, A)[0])) == typeof(A.tupleof))
            && is(Seq!(typeof(__traits(getMember, A, __traits(getAliasThis, A)[0]))[0 .. 0]) == Seq!());
    else
        enum forwardsToSequence = false;
}

// A struct like `std.typecons.Tuple`, seen with its fields in the other order.
struct Flipped(Fields...)
{
    Fields fields;
    alias flipped = Reversed!fields;
    alias flipped this;
}

struct FlippedView(A)
{
    A* tuple;

    @property ref view() @trusted { return *cast(Flipped!(typeof(A.tupleof))*) tuple; }
    alias view this;
}

auto flipping(bool isOwned, A)(ref A tuple)
{
    static if (isOwned)
        return Flipped!(typeof(tuple.tupleof))(tuple.tupleof);
    else
        return FlippedView!A(addressOf(tuple));
}

struct Countdown(T)
{
    typeof(cast() T.init) lower, counter;
    bool empty;

pragma(inline, true):
    static if (is(T == typeof(counter)))
        ref T front() return { return counter; }
    else
        T front() { return counter; }

    void popFront()
    {
        static if (__traits(isScalar, T))
            empty = !(counter-- > lower);
        else
            empty = !(counter-- != lower);
    }
}

@safe pure nothrow @nogc unittest
{
    int[3] values = [1, 2, 3];
    size_t digits;
    foreach (value; reversed(values))
        digits = digits * 10 + value;
    foreach (i, value; reversedIndexed(onStack([7, 8])))
        digits = digits * 100 + i * 10 + value;
    assert(digits == 321_18_07);

    foreach (i, ref value; reversedIndexedRef(values))
        value = cast(int) i;
    assert(values[0] == 0 && values[2] == 2);
}

@safe pure nothrow @nogc unittest
{
    uint count, first;
    foreach (ubyte i; reversedInterval!ubyte(0, 256))
        first = count++ == 0 ? i : first;
    assert(count == 256 && first == 255);

    static assert(is(Reversed!(int, char, bool) == Seq!(bool, char, int)));
    static assert(ReversedIndices!3 == Seq!(2, 1, 0));
}

version (D_Exceptions) @safe pure @nogc unittest
{
    size_t[3] starts;
    dchar[3] decoded;
    size_t count;
    foreach (i, dchar c; reversedIndexed!(size_t, dchar)("a\u00E9\U0001F600"))
    {
        starts[count] = i;
        decoded[count++] = c;
    }
    assert(starts[0] == 3 && starts[1] == 1 && decoded == "\U0001F600\u00E9a"d);
}
