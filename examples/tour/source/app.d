module app;

import std.stdio : writeln;

struct Entry
{
    string note;
    long amount;
}

struct Totals
{
    long income, expenses;
}

struct Ledger
{
    Entry[] entries;

    // struct-ctor: a default constructor
    this()
    {
        entries ~= Entry("opening", 100);
    }
}

void section(scope void delegate() content)
{
    writeln("begin");
    content();
    writeln("end");
}

void main()
{
    Ledger ledger = Ledger();
    ledger.entries ~= [Entry("pay", 70), Entry("rent", -40)];

    // trailing-delegate: a block after a call
    section {
        // foreach-reverse: the keyword becomes a library call
        foreach_reverse (entry; ledger.entries)
            writeln(entry.note, " ", entry.amount);
    }

    // tuple-fold: `...` over the fields
    const totals = Totals(170, -40);
    writeln("balance ", totals.tupleof + ...);
}
