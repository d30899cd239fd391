/// The values that `foreach (x; lower .. upper)` visits, as a range.
module dmeta_support.interval;

/// Phobos's `iota`, which for floating-point bounds fails where `lower` is above `upper`. This is empty there.
auto interval(Lower, Upper)(Lower lower, Upper upper)
{
    import std.range : iota;

    static if (is(typeof(true ? lower : upper) Common) && __traits(isFloating, Common))
        return lower < upper ? iota(lower, upper) : iota(cast(Lower) 0, cast(Upper) 0);
    else
        return iota(lower, upper);
}

@safe pure nothrow @nogc unittest
{
    assert(interval(3, 1).empty && interval(1, 3L).back == 2);
}

// For these bounds, `iota` itself is neither `nothrow` nor `@nogc` in every Phobos.
@safe pure unittest
{
    assert(interval(3.0, 1).empty && interval(0, double.nan).empty && interval(0.5, 3).length == 3);
    static assert(interval(0.5, 3).front == 0.5);
}
