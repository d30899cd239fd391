// Every generated module imports this, so its names differ from those that the programs draw.
version (A) enum isA = true; else enum isA = false;
version (B) enum isB = true; else enum isB = false;

alias Seq(Items...) = Items;
alias Same(T) = T;
alias ArrayOf(T) = T[];
enum Color { red, green }

template Pick(T) { alias Pick = long; }
template Pick(T : E[], E) { alias Pick = E; }
template Choose(bool first, T, U = string) { static if (first) alias Choose = T; else alias Choose = U; }

struct Box(T, U = T[])
{
    T x;
    U y;
    static if (is(T : long)) string z; else T* z;
    ref inout(T) f() inout { return x; }
    auto g(V)(V other) { return Box!V.init; }
}
struct Wrapper(T) { T inner; alias inner this; }
struct Range(T)
{
    bool empty;
    T front;
    void popFront() {}
}
struct Visited(T)
{
    bool empty;
    double front;
    void popFront() {}
    int opApply(scope int delegate(ref T) visit) { return 0; }
}
struct Table(T)
{
    T opIndex(size_t index) { assert(0); }
    Range!T opSlice() { assert(0); }
    T[] opUnary(string operator)() { assert(0); }
    T* opBinary(string operator, R)(R right) { assert(0); }
}
struct Callable { string opCall(int n = 0) { assert(0); } }
struct Factory { static int[] opCall(int n = 0) { assert(0); } }

T identity(T)(T value) { assert(0); }
T unqualified(T)(const T value) { assert(0); }
T firstOf(T)(T[] values) { assert(0); }
T[] arrayOf(T)(T value) { assert(0); }
Box!T boxed(T)(T value) { assert(0); }
inout(T)[] passed(T)(inout(T)[] values) { return values; }
auto ref forwarded(T)(auto ref T value) { return value; }
auto widened(T)(T value) { if (isA) return value; else return 1.5; }
auto either(T)(T value) { static if (isA) return value; else return "text"; }
auto lastOf(Items...)(Items items) { return items[$ - 1]; }
R converted(R = int[], T)(T value) { assert(0); }
