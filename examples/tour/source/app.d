module app;

import std.stdio : writeln;

/// The balance before each entry, from the newest back.
long[] history(long balance, const long[] entries)
{
    long[] balances;
    foreach_reverse (amount; entries)
        balances ~= balance -= amount;
    return balances;
}

void main()
{
    writeln(history(100, [70, -20, 50]));

    foreach_reverse (second; 1 .. 4)
        writeln(second, "...");
}
