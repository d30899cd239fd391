/**
 * Cursors for `foreach (x; xs) (y; ys)`. Each visits one aggregate as a plain `foreach` would, a step at a time.
 *
 * A cursor has `empty`, `front`, `step`, `stay` and `resume`. `Variables` are the types of the loop's variables, with `void`
 * for one that is inferred. `front` may be read only where `empty` is false.
 * Functions are marked for inlining because GDC doesn't inline templates otherwise.
 */
module dmeta_support.parallel;

/// A cursor at the start of an array, a range, or a value that `[]` or `alias this` turns into one.
template cursor(Variables...)
{
    pragma(inline, true) auto cursor(A)(return auto ref A aggregate)
    {
        static if (__traits(isRef, aggregate)) return open!(false, false, Variables).at(aggregate);
        else return open!(false, false, Variables).at(moved(aggregate));
    }
}

/// The same at the end, for `foreach_reverse`.
template cursorBack(Variables...)
{
    pragma(inline, true) auto cursorBack(A)(return auto ref A aggregate)
    {
        static if (__traits(isRef, aggregate)) return open!(true, false, Variables).at(aggregate);
        else return open!(true, false, Variables).at(moved(aggregate));
    }
}

/// A cursor over `lower .. upper`.
pragma(inline, true) auto interval(L, U)(L lower, U upper) { return typedInterval!(Counter!(L, U))(lower, upper); }

/// ditto
pragma(inline, true) auto intervalBack(L, U)(L lower, U upper) { return typedIntervalBack!(Counter!(L, U))(lower, upper); }

/// The same for a variable that is declared as a `T`.
pragma(inline, true) auto typedInterval(T)(T lower, T upper) { return Upwards!(Mutable!T)(lower, upper); }

/// ditto
pragma(inline, true) auto typedIntervalBack(T)(T lower, T upper)
{
    auto result = Downwards!(Mutable!T)(upper, lower);
    result.popFront();
    return result;
}

/// The number of turns that cursors at the start of arrays have in common.
pragma(inline, true) size_t shortest(Cursors...)(scope ref const Cursors cursors)
{
    size_t least = size_t.max;
    static foreach (n; 0 .. Cursors.length) least = cursors[n].items.length < least ? cursors[n].items.length : least;
    return least;
}

/// Makes a static array of a literal, so that nothing is allocated.
pragma(inline, true) T[n] onStack(T, size_t n)(T[n] literal) { return moved(literal); }

/// A range of one element, through which a `foreach` binds a `ref` variable to `value`.
pragma(inline, true) auto once(T)(return auto ref T value)
{
    static if (__traits(isRef, value)) return Borrowed!(Storable!T)(addressOf(value));
    else return Held!T(moved(value));
}

private:

/// Plain data is copied, since `move` is not inlined by GDC and cannot move a static array at compile time.
pragma(inline, true) T moved(T)(ref T value)
{
    import core.lifetime : move;

    static if (__traits(isPOD, T) || !is(typeof(move(value)))) return value;
    else return move(value);
}

pragma(inline, true) T* addressOf(T)(ref T value) @trusted
{
    T*[1] address = [&value];
    return *address.ptr;
}

struct Borrowed(T)
{
    T* address;
    bool empty;
pragma(inline, true):
    ref T front() { return *address; }
    void popFront() { empty = true; }
}

struct Held(T)
{
    T front;
    bool empty;
    pragma(inline, true) void popFront() { empty = true; }
}

template Bare(T)
{
    static if (is(immutable T == immutable U, U)) alias Bare = U;
}

template Mutable(T)
{
    static if (is(T : Bare!T)) alias Mutable = Bare!T;
    else alias Mutable = T;
}

/// No field can be `inout`.
template Storable(T)
{
    static if (is(T == inout)) alias Storable = const(Bare!T);
    else alias Storable = T;
}

template Counter(L, U)
{
    static if (is(Bare!L == Bare!U) || is(L == struct) || is(L == class)) alias Counter = L;
    else static if (__traits(isArithmetic, L, U)) alias Counter = typeof(L.init + U.init);
    else alias Counter = typeof(true ? L.init : U.init);
}

enum isCharacter(T) = is(Bare!T == char) || is(Bare!T == wchar) || is(Bare!T == dchar);

/// Chooses a cursor in the order that the compiler chooses a loop: `opApply`, `[]`, a range, `alias this`.
template open(bool back, bool isSliced, Variables...)
{
    pragma(inline, true) auto at(A)(return auto ref A aggregate)
    {
        enum refusal = "a parallel `foreach` cannot visit `" ~ A.stringof ~ "`: ";
        static if (is(A == struct) || is(A == union) || is(A == class) || is(A == interface))
        {
            enum apply = back ? "opApplyReverse" : "opApply";
            static assert(isSliced || !__traits(hasMember, A, apply) || __traits(hasMember, A, "opDispatch"),
                refusal ~ "`" ~ apply ~ "` runs a whole loop, so it cannot keep in step; use a range or an array");
            enum slices = !isSliced && is(typeof(aggregate[]));
            static if (!slices && __traits(hasMember, A, back ? "back" : "front"))
            {
                static if (__traits(isRef, aggregate)) return OverRange!(A, back, Variables)(aggregate);
                else return OverRange!(A, back, Variables)(moved(aggregate));
            }
            else static if (!slices && __traits(getAliasThis, A).length == 0)
                static assert(false, refusal ~ "it has no `" ~ (back ? "back" : "front") ~ "` and no `[]`");
            else static if (!__traits(isRef, aggregate) && !is(A == class) && !is(A == interface))
                return OverTemporary!(A, at)(moved(aggregate), typeof(at(aggregate)).init);
            else static if (slices)
                return open!(back, true, Variables).at(aggregate[]);
            else
                return at(__traits(getMember, aggregate, __traits(getAliasThis, A)[0]));
        }
        else static if (is(A : E[], E) || is(A : E[n], E, size_t n))
        {
            alias Element = Storable!(typeof(aggregate[0]));
            static if (__traits(isStaticArray, A) && !__traits(isRef, aggregate))
                return over!(Element[A.length])(moved(aggregate));
            else
                return over!(Element[])(aggregate[]);
        }
        else
        {
            static assert(!__traits(isAssociativeArray, A), refusal ~ "use its `byKey`, `byValue` or `byKeyValue`");
            static assert(!is(A == delegate), refusal ~ "like `opApply`, a delegate runs a whole loop");
            static assert(false, refusal ~ "it is not an array or a range");
        }
    }

    pragma(inline, true) auto over(Items)(Items items)
    {
        static assert(Variables.length <= 2, "an array gives a loop only an index and an element");
        static if (Variables.length == 2 && !is(Variables[0] == void)) alias Index = Bare!(Variables[0]);
        else alias Index = size_t;
        alias Unit = Bare!(typeof(items[0]));
        static if (Variables.length > 0) alias Wanted = Bare!(Variables[$ - 1]);
        else alias Wanted = Unit;
        static if (isCharacter!Unit && isCharacter!Wanted && !is(Unit == Wanted))
            return OverText!(Items, Wanted, Index, back)(items, back ? items.length : 0);
        else
        {
            const first = back ? items.length - 1 : 0;
            return OverArray!(Items, Index, back)(moved(items), first);
        }
    }
}

mixin template Stepping()
{
    private bool stays;

    /// Makes the next `step` do nothing.
    pragma(inline, true) void stay()() { stays = true; }

    /// Takes back a `stay`, when an exception has cancelled the `continue` after it.
    pragma(inline, true) void resume()() { stays = false; }

    pragma(inline, true) void step()()
    {
        if (stays) stays = false;
        else popFront();
    }
}

mixin template IndexAndElement()
{
    /// What the loop's variable number `n` is bound to, given the `front`.
    pragma(inline, true) auto ref field(size_t n, T)(return ref T item)
    {
        static if (n == 0) return index;
        else return item;
    }
}

/// Going back, the position wraps around below zero, so one test ends both directions.
struct OverArray(Items, Index, bool back)
{
    Items items;
    size_t position;
    mixin Stepping;
    mixin IndexAndElement;

pragma(inline, true):
    bool empty() const { return position >= items.length; }
    void popFront() { position += back ? -1 : 1; }

    /// A lowered loop has made sure of the bounds, and GDC would test them again. `addressOf` keeps DIP 1000 from
    /// making the pointers in an element of a `scope` slice `scope` too.
    ref front() @trusted
    {
        static if (__traits(isStaticArray, Items)) return items[position];
        else return *addressOf(items.ptr[position]);
    }

    auto ref index()
    {
        static if (is(Index == size_t)) return position;
        else return cast(Index) position;
    }
}

struct OverRange(R, bool back, Variables...)
{
    R range;
    mixin Stepping;

pragma(inline, true):
    bool empty()() { return range.empty ? true : false; }
    auto ref front()() { return mixin(back ? "range.back" : "range.front"); }
    void popFront()() { mixin(back ? "range.popBack();" : "range.popFront();"); }

    ref field(size_t n, T)(return ref T item)
    {
        static assert(is(typeof(T.Types.length)) || __traits(getAliasThis, T).length > 0,
            "a range has no index, and `" ~ T.stringof ~ "` is not a tuple; add an interval such as `(i; 0 .. size_t.max)`");
        static assert(item.length == Variables.length, "the loop needs one variable for each field of `" ~ T.stringof ~ "`");
        return item[n];
    }
}

/// Keeps a temporary container alive. Its slice may point into it, so that is taken only once the cursor is in place.
struct OverTemporary(A, alias at)
{
    A container;
    typeof(at(container)) inner;
    bool isOpen;
    alias inner this;

    pragma(inline, true) bool empty()()
    {
        if (!isOpen) keep(at(container));
        return inner.empty;
    }

    /// The slice lives no longer than the container, and neither moves from here on.
    pragma(inline, true) void keep()(scope typeof(inner) opened) @trusted
    {
        inner = moved(*addressOf(opened));
        isOpen = true;
    }
}

struct Upwards(T)
{
    T counter, limit;
    mixin Stepping;

pragma(inline, true):
    bool empty()() { return !(counter < limit); }
    ref T front() return { return counter; }
    void popFront()() { ++counter; }
}

struct Downwards(T)
{
    T counter, limit;
    bool empty;
    mixin Stepping;

pragma(inline, true):
    ref T front() return { return counter; }
    void popFront()() { empty = !(counter-- > limit); }
}

/// Recodes a string. In both directions, a character's units come in order and share the index where it starts.
struct OverText(Items, Unit, Index, bool back)
{
    Items items;
    /// The edge of what is not yet decoded, and the start of the current character.
    size_t edge, start;
    Unit[4 / Unit.sizeof] units;
    ubyte count, used;
    mixin Stepping;
    mixin IndexAndElement;

pragma(inline, true):
    bool empty() const { return used == count && edge == (back ? 0 : items.length); }
    Index index() { load(); return cast(Index) start; }
    void popFront() { load(); ++used; }
    Unit front() { load(); return units[used]; }

    void load()
    {
        if (used < count) return;
        start = edge;
        static if (back)
        {
            do --start;
            while (start > 0 && continues(items[start]));
        }
        size_t end = start;
        const point = decode(items[0 .. back ? edge : $], end);
        if (back && end != edge) reject(items[end .. edge]);
        edge = back ? start : end;
        count = encode(point, units);
        used = 0;
    }
}

pragma(inline, true) bool continues(C)(C unit)
{
    return C.sizeof == 1 ? (unit & 0xC0) == 0x80 : C.sizeof == 2 && (unit & 0xFC00) == 0xDC00;
}

/// Decodes the character at `position`, and moves past it.
pragma(inline, true) uint decode(C)(scope const(C)[] text, ref size_t position)
{
    const start = position;
    uint point = text[position++];
    if (C.sizeof == 4 || (C.sizeof == 1 ? point < 0x80 : (point & 0xF800) != 0xD800)) return point;

    const length = C.sizeof == 2 || point < 0xE0 ? 2 : point < 0xF0 ? 3 : 4;
    if (continues(text[start]) || (C.sizeof == 1 && point >= 0xF8) || text.length - start < length) reject(text[start .. $]);
    point &= C.sizeof == 2 ? 0x3FF : 0x7F >> length;
    for (; position < start + length; ++position)
    {
        if (!continues(text[position])) reject(text[start .. $]);
        point = C.sizeof == 2 ? 0x10000 + (point << 10 | (text[position] & 0x3FF)) : point << 6 | (text[position] & 0x3F);
    }
    const least = length == 2 ? 0x80 : length == 3 ? 0x800 : 0x10000;
    if (point < least || point > 0x10FFFF || (point >= 0xD800 && point < 0xE000)) reject(text[start .. $]);
    return point;
}

/// A plain loop over the bad text throws what the user expects, and has the attributes that the user expects.
void reject(C)(scope const(C)[] text)
{
    version (D_Exceptions) foreach (dchar point; text) {}
    assert(false, "invalid UTF sequence");
}

pragma(inline, true) ubyte encode(Unit, size_t n)(uint point, ref Unit[n] units)
{
    if (n == 1 || point < (n == 2 ? 0x10000 : 0x80))
    {
        units[0] = cast(Unit) point;
        return 1;
    }
    static if (n == 2)
    {
        units[0] = cast(Unit) (0xD800 + (point - 0x10000 >> 10));
        units[1] = cast(Unit) (0xDC00 + (point & 0x3FF));
        return 2;
    }
    else
    {
        const ubyte count = point < 0x800 ? 2 : point < 0x10000 ? 3 : 4;
        foreach (i, ref unit; units[0 .. count])
            unit = cast(Unit) ((i == 0 ? 0xF00 >> count : 0x80) | (point >> 6 * (count - 1 - i) & 0x3F));
        return count;
    }
}

version (unittest) size_t[2][] visits(C)(C at)
{
    size_t[2][] seen;
    for (; !at.empty; at.step())
        foreach (ref item; once(at.front)) seen ~= [at.field!0(item), at.field!1(item)];
    return seen;
}

@safe unittest
{
    static foreach (text; ["\"aé€😀z\"c", "\"aé€😀z\"w", "\"aé€😀z\"d", "\"\"c"])
        static foreach (unit; ["char", "wchar", "dchar"])
        {{
            alias Unit = mixin(unit);
            size_t[2][] forwards, backwards;
            foreach (i, Unit c; mixin(text)) forwards ~= [i, c];
            foreach_reverse (i, Unit c; mixin(text)) backwards ~= [i, c];
            assert(visits(cursor!(void, Unit)(mixin(text))) == forwards);
            assert(visits(cursorBack!(void, Unit)(mixin(text))) == backwards);
        }}
}

unittest
{
    foreach (text; ["\x80", "a\xC3", "\xC0\x80", "\xED\xA0\x80", "\xF8\x88\x80\x80", "\xC3a"])
    {
        try visits(cursor!(void, dchar)(text));
        catch (Exception) continue;
        assert(false);
    }
}

@safe pure nothrow @nogc unittest
{
    int[3] values = [1, 2, 3];
    for (auto at = cursor(values); !at.empty; at.step())
        foreach (ref value; once(at.front)) value *= 2;
    assert(values == [2, 4, 6]);

    auto at = cursorBack(onStack([1, 2]));
    at.stay();
    at.step();
    auto longer = cursor(values);
    assert(at.front == 2 && at.index == 1 && shortest(at, longer) == 2);
    at.step();
    at.step();
    assert(at.empty);

    assert(intervalBack(0.5, 3.0).front == 2.0 && intervalBack(0u, 0u).empty);
    static assert(is(typeof(interval(0, values.length).front()) == size_t) && is(typeof(interval('a', 'z').front()) == char));
}

unittest
{
    static struct Applies { int opApply(int delegate(int)) { return 0; } }
    static assert(!__traits(compiles, cursor(Applies())) && !__traits(compiles, cursor([1: 2])));
}
