// Each loop twice: `plain` stays as it is, and dmeta rewrites the other. bench/loops.js runs this.
import core.time : MonoTime;
import std.stdio : writefln;

enum size = 2000;
__gshared int[] xs, ys, zs, merged;
__gshared string text;
__gshared long sink;

struct Slice
{
    // dmeta-disable-next-line foreach-reverse
    static long plain() { long sum; foreach_reverse (x; xs) sum = sum * 3 + x; return sum; }
    static long rewritten() { long sum; foreach_reverse (x; xs) sum = sum * 3 + x; return sum; }
}

struct Sum
{
    // dmeta-disable-next-line foreach-reverse
    static long plain() { int sum; foreach_reverse (x; xs) sum += x; return sum; }
    static long rewritten() { int sum; foreach_reverse (x; xs) sum += x; return sum; }
}

struct Interval
{
    // dmeta-disable-next-line foreach-reverse
    static long plain() { long sum; foreach_reverse (i; 0 .. xs.length) sum = sum * 3 + xs[i]; return sum; }
    static long rewritten() { long sum; foreach_reverse (i; 0 .. xs.length) sum = sum * 3 + xs[i]; return sum; }
}

struct StringWithIndex
{
    // dmeta-disable-next-line foreach-reverse
    static long plain() { long sum; foreach_reverse (i, c; text) sum = sum * 3 + (c ^ i); return sum; }
    static long rewritten() { long sum; foreach_reverse (i, c; text) sum = sum * 3 + (c ^ i); return sum; }
}

struct IndexAndRef
{
    // dmeta-disable-next-line foreach-reverse
    static long plain() { foreach_reverse (i, ref z; zs) z = cast(int) i; return zs[7]; }
    static long rewritten() { foreach_reverse (i, ref z; zs) z = cast(int) i; return zs[7]; }
}

struct Decoding
{
    // dmeta-disable-next-line foreach-reverse
    static long plain() { long sum; foreach_reverse (dchar c; text) sum = sum * 3 + c; return sum; }
    static long rewritten() { long sum; foreach_reverse (dchar c; text) sum = sum * 3 + c; return sum; }
}

struct ParallelDot
{
    static long plain()
    {
        long sum;
        auto a = xs, b = ys;
        for (size_t i = 0; i < a.length && i < b.length; i++) sum += a[i] * b[i];
        return sum;
    }

    static long rewritten() { long sum; foreach (x; xs) (y; ys) sum += x * y; return sum; }
}

struct ParallelRef
{
    static long plain()
    {
        auto a = xs, b = ys, c = zs;
        for (size_t i = 0; i < c.length && i < a.length && i < b.length; i++) c[i] = a[i] + b[i];
        return c[7];
    }

    static long rewritten() { foreach (ref z; zs) (x; xs) (y; ys) z = x + y; return zs[7]; }
}

struct ParallelMerge
{
    static long plain()
    {
        auto a = xs, b = ys, into = merged;
        size_t i, j, n;
        while (i < a.length && j < b.length)
            if (a[i] <= b[j]) into[n++] = a[i++];
            else into[n++] = b[j++];
        while (i < a.length) into[n++] = a[i++];
        while (j < b.length) into[n++] = b[j++];
        return into[n / 2];
    }

    static long rewritten()
    {
        auto into = merged;
        size_t n;
        foreach (x; xs) (y; ys)
        {
            if (x <= y) { into[n++] = x; continue x; }
            into[n++] = y;
            continue y;
        }
        continue foreach (x) into[n++] = x;
        continue foreach (y) into[n++] = y;
        return into[n / 2];
    }
}

/// Prints the best time of each version. Calls through pointers keep the optimizer from merging the repeats.
void compare(Pair)()
{
    __gshared long function()[2] versions = [&Pair.plain, &Pair.rewritten];
    if (versions[0]() != versions[1]())
        throw new Exception(Pair.stringof ~ ": the results differ");
    long[2] best = long.max;
    foreach (round; 0 .. 300)
        foreach (which; 0 .. 2)
        {
            const started = MonoTime.currTime;
            foreach (repeat; 0 .. 20)
                sink += versions[which]();
            const ticks = MonoTime.currTime.ticks - started.ticks;
            best[which] = ticks < best[which] ? ticks : best[which];
        }
    writefln("%s %s %s", Pair.stringof, best[0], best[1]);
}

void main()
{
    foreach (i; 0 .. size)
    {
        xs ~= 2 * i;
        ys ~= 3 * i;
        text ~= i % 10 ? "a" : "\u00e9";
    }
    zs = new int[size];
    merged = new int[2 * size];
    compare!Slice;
    compare!Sum;
    compare!Interval;
    compare!StringWithIndex;
    compare!IndexAndRef;
    compare!Decoding;
    compare!ParallelDot;
    compare!ParallelRef;
    compare!ParallelMerge;
}
