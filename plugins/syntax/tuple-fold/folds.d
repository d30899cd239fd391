/**
 * Maps and folds over compile-time sequences.
 *
 * `staticFold` and `Iota` are for any use. The rest makes the text of string mixins from a pattern, in which `[@]`
 * follows each sequence: `repeat!(q{f(args[@]), }, 2)` is `f(args[0]), f(args[1]), `. After the pattern come the
 * lengths of its sequences, which must be equal.
 *
 * A pattern that holds another marks its own sequences with one more `@`. A mark with a number, such as `[@0]`,
 * follows what may or may not be a sequence: it is dropped if that length is `noLength`.
 *
 * Nothing here runs, or is even compiled, into the program.
 */
module dmeta_support.folds;

/// `F!(F!(Seed, Items[0]), Items[1])` and so on. It is called as `staticFold!(F, Seed, Items)`.
template staticFold(alias F, SeedAndItems...)
if (SeedAndItems.length > 0)
{
    // The seed comes in the sequence because an `alias` parameter would drop a type's qualifiers.
    alias Result = Seq!(SeedAndItems[0]);
    static foreach (i; 1 .. SeedAndItems.length)
        Result = Seq!(F!(Result, SeedAndItems[i]));

    static if (Result.length == 1)
        alias staticFold = Result[0];
    else
        alias staticFold = Result;
}

/// The integers from `lower` up to, but without, `upper`.
template Iota(alias lower, alias upper)
{
    alias T = typeof(cast() (true ? lower : upper));
    enum size_t length = upper > lower ? cast(size_t) (upper - lower) : 0;
    alias Iota = mixin("Seq!(", copies(Pattern(["cast(T) (lower + ", "), "]), 0, length), ")");
}

/// The pattern, once for each element.
enum repeat(string pattern, lengths...) = elements(split(pattern, [lengths]), commonLength!lengths);

/// The pattern for one element.
enum element(size_t index, string pattern, lengths...) = elements(split(pattern, [lengths]), index + 1, index);

/// A sequence of the pattern for each element.
template expand(string pattern, lengths...)
{
    static if (commonLength!lengths <= longLength || has(pattern, "this") || has(pattern, "return"))
        enum expand = seq ~ "!(" ~ repeat!(pattern ~ ", ", lengths) ~ ")";
    else
        enum expand = "mixin(" ~ thisModule ~ ".inChunks!(q{" ~ pattern ~ "}, " ~ areValues(split(pattern, [lengths]))
            ~ ", " ~ list([lengths]) ~ "))";
}

/// The term for each element, with `op` between them.
enum fold(string op, string term, lengths...) = chain!(op, terms!(op, op, term, lengths));

/// A fold as part of a longer chain, which it joins with `lead`. An empty one drops out.
template terms(string lead, string op, string term, lengths...)
{
    static if (commonLength!lengths == 0)
        enum terms = "";
    else
        enum terms = " " ~ lead ~ repeat!(" " ~ op ~ " " ~ term, lengths)[1 + op.length .. $];
}

/// A chain that starts with a fold, from text in which an operator stands before each operand.
template chain(string op, string text)
{
    static assert(text.length > 0 || op == "&&" || op == "||", "a fold with `" ~ op ~ "` has no elements and no start value");
    static if (text.length == 0)
        enum chain = op == "&&" ? "true" : "false";
    else
    {
        static assert(text[1 .. 1 + op.length] == op, "an empty fold with `" ~ op ~ "` cannot stand before another operator");
        enum chain = text[1 + op.length .. $];
    }
}

/// A chain of `&&` or `||` that stops at its answer even at compile time, as it otherwise does only in `static if`.
enum shortCircuit(string text) = !has(text, "&&") && !has(text, "||") ? text
    : "() { static if (" ~ text ~ ") return true; else return false; }()";

/// Stands for the length of what is not a sequence.
enum noLength = size_t.max;

/// The length of `whole` if `name` is a sequence, else `noLength`. A struct that only forwards to one is not.
enum probe(string name, string whole = name) = "mixin(is(" ~ seq ~ "!(" ~ name ~ "[0 .. 0]) == " ~ seq ~ "!())"
    ~ " && !is(typeof(" ~ name ~ ") == struct) && !is(typeof(" ~ name ~ ") == class)"
    ~ " ? q{" ~ whole ~ ".length} : q{" ~ thisModule ~ ".noLength})";

/// Whether any of these is the length of a sequence.
enum anySequence(lengths...) = differing([lengths]).length > 0;

/// The one length that the sequences have.
template commonLength(lengths...)
{
    enum found = differing([lengths]);
    static assert(found.length > 0, "`...` has no sequence to expand");
    static assert(found.length == 1, "`...` expands sequences of unequal lengths: " ~ list(found));
    enum size_t commonLength = found.length > 0 ? found[0] : 0;
}

/// Whether `expression`, which has no parentheses to show it, runs a function.
enum isCall(string expression) = "!(is(" ~ seq ~ "!(" ~ expression ~ "[0 .. 0]) == " ~ seq ~ "!())"
    ~ " || __traits(compiles, { " ~ expression ~ "* pointer; })"
    ~ " || __traits(compiles, " ~ expression ~ ".offsetof)"
    ~ " || is(typeof(&" ~ expression ~ ") == typeof(" ~ expression ~ ")*) && !is(typeof(" ~ expression ~ ") == function)"
    ~ " || __traits(compiles, { enum constant = " ~ expression ~ "; }))";

/// `length`, unless it is that of a sequence which is reached through a call, as in `next.expand`.
template withoutCalls(size_t length, bool hasCall)
{
    static assert(!hasCall || length <= 1 || length == noLength,
        "`...` would make a call again for each element: keep its result in a variable first");
    enum withoutCalls = length;
}

/// `Template!Arguments`, where the grammar doesn't allow that, as for an element of a sequence.
alias Instantiate(alias Template, Arguments...) = Template!Arguments;

/// The generated text uses these two.
alias Seq(Items...) = Items;
/// ditto
enum inChunks(string pattern, bool areValues, lengths...) =
    chunks(split(pattern, [lengths]), commonLength!lengths, areValues);

private:

enum thisModule = `imported!"` ~ __MODULE__ ~ `"`;
enum seq = thisModule ~ ".Seq";

// The compiler copies a whole sequence wherever an expression names it, so `S[0], S[1], ...` takes quadratic time.
// Above this length, the text reaches the elements in other ways.
enum longLength = 128;

// The text around a pattern's marks. Where a plain name stands before a mark, it is in `names`, not in `texts`.
struct Pattern
{
    string[] texts;
    string[] names;
}

// The functions below are literals, so that they are not compiled into the program: -betterC would reject them.

enum decimal = (size_t n) {
    if (n == noLength)
        return "size_t.max";
    string digits;
    do digits = "0123456789"[n % 10 .. n % 10 + 1] ~ digits;
    while ((n /= 10) > 0);
    return digits;
};

enum list = (const size_t[] numbers) {
    string text;
    foreach (n; numbers)
        text ~= (text.length > 0 ? ", " : "") ~ decimal(n);
    return text;
};

enum has = (string text, string part) {
    for (size_t i = 0; i + part.length <= text.length; i++)
        if (text[i] == part[0] && text[i .. i + part.length] == part)
            return true;
    return false;
};

enum differing = (const size_t[] lengths) {
    size_t[] found;
    foreach (n; lengths)
        if (n != noLength && (found.length == 0 || n != found[0]))
            found ~= n;
    return found;
};

enum split = (string pattern, const size_t[] lengths) {
    Pattern result;
    string text;
    size_t copied, level;
    for (size_t start = 0; start + 2 < pattern.length; start++)
    {
        if (pattern[start] != '[' || pattern[start + 1] != '@')
            continue;
        size_t end = start + 1, number;
        while (end + 1 < pattern.length && pattern[end] == '@')
            end++;
        const ats = end - start - 1;
        for (; end + 1 < pattern.length && pattern[end] >= '0' && pattern[end] <= '9'; end++)
            number = number * 10 + pattern[end] - '0';
        if (pattern[end] != ']' || ats < level)
            continue;
        if (ats > level)
        {
            // The marks so far belong to an inner pattern.
            result = Pattern.init;
            text = null;
            copied = 0;
            level = ats;
        }
        text ~= pattern[copied .. start];
        copied = end + 1;
        if (end > start + 1 + ats && (number >= lengths.length || lengths[number] == noLength))
            continue;
        const name = nameAtEnd(text);
        result.texts ~= text[0 .. $ - name.length];
        result.names ~= name;
        text = null;
    }
    result.texts ~= text ~ pattern[copied .. $];
    return result;
};

enum nameAtEnd = (string text) {
    size_t start = text.length;
    for (; start > 0; start--)
    {
        const c = text[start - 1];
        if (c != '_' && c < 0x80 && (c < '0' || c > '9') && ((c | 32) < 'a' || (c | 32) > 'z'))
            break;
    }
    size_t before = start;
    while (before > 0 && text[before - 1] <= ' ')
        before--;
    return before > 0 && text[before - 1] == '.' ? "" : text[start .. $];
};

// The texts with each index from `first` up to `end` between them.
enum copies = (Pattern pattern, size_t first, size_t end) {
    // Every statement is slow at compile time, so all but an index's last digit is worked out once for ten.
    const last = pattern.texts[$ - 1];
    string[] parts;
    for (size_t i = first; i < end;)
    {
        const tens = i < 10 ? "" : decimal(i / 10);
        string[] heads;
        foreach (text; pattern.texts[0 .. $ - 1])
            heads ~= text ~ tens;
        string part;
        do
        {
            foreach (head; heads)
                part ~= head ~ "0123456789"[i % 10];
            part ~= last;
        }
        while (++i < end && i % 10 > 0);
        parts ~= part;
    }
    // Appending copies at compile time, so the parts are joined in pairs.
    for (size_t step = 1; step < parts.length; step *= 2)
        for (size_t i = 0; i + step < parts.length; i += 2 * step)
            parts[i] ~= parts[i + step];
    return parts.length > 0 ? parts[0] : "";
};

enum elements = (Pattern pattern, size_t end, size_t first = 0) {
    auto texts = pattern.texts[0 .. 0] ~ pattern.texts;
    foreach (i, name; pattern.names)
    {
        // As a template's argument, `S[i]` costs the same however long `S` is.
        const before = texts[i], after = texts[i + 1];
        const isArgument = before.length > 1 && before[$ - 2 .. $] == "!(" && after.length > 0 && after[0] == ')';
        const wraps = end - first > longLength && name.length > 0 && !isArgument;
        texts[i] ~= (wraps ? seq ~ "!(" : "") ~ name ~ "[";
        texts[i + 1] = (wraps ? "])[0]" : "]") ~ after;
    }
    return copies(Pattern(texts), first, end);
};

enum areValues = (Pattern pattern) {
    string test = "true";
    foreach (name; pattern.names)
        if (name.length > 0)
            test ~= " && is(typeof([" ~ name ~ "]))";
    return test;
};

// A long sequence, made by one template that takes a slice at a time. The template must see the names around the
// pattern, and a function literal is the one place in an expression where it can be declared.
// Naming each parameter is the fastest way, but it would drop the qualifiers of types.
enum chunks = (Pattern pattern, size_t length, bool areValues) {
    const size_t size = areValues ? 64 : 16;
    string templates, instances;
    for (size_t first = 0; first < length; first += size)
    {
        const count = first + size <= length ? size : length - first;
        const chunk = "__Chunk" ~ decimal(count), from = decimal(first), to = decimal(first + count);
        if (first == 0 || count < size)
            templates ~= chunkTemplate(pattern, chunk, count, areValues);
        string instance = chunk ~ "!(" ~ from;
        foreach (name; pattern.names)
            if (name.length > 0)
                instance ~= ", " ~ name ~ "[" ~ from ~ " .. " ~ to ~ "]";
        instances ~= instance ~ "), ";
    }
    return "typeof(() { static struct __Host { " ~ templates ~ "alias __All = " ~ seq ~ "!(" ~ instances ~ "); }"
        ~ " return __Host.init; }()).__All";
};

enum chunkTemplate = (Pattern pattern, string chunk, size_t count, bool areValues) {
    string parameters = areValues ? "" : ", __e...";
    auto texts = pattern.texts[0 .. 0] ~ pattern.texts;
    size_t bound;
    foreach (i, name; pattern.names)
    {
        const prefix = "__e" ~ decimal(bound) ~ "_";
        if (name.length > 0 && areValues)
        {
            parameters ~= copies(Pattern([", alias " ~ prefix, ""]), 0, count);
            texts[i] ~= prefix;
        }
        else
        {
            texts[i] ~= name.length > 0 ? "__e[" ~ decimal(bound * count) ~ " + " : "[__first + ";
            texts[i + 1] = "]" ~ texts[i + 1];
        }
        bound += name.length > 0;
    }
    texts[$ - 1] ~= ", ";
    return "alias " ~ chunk ~ "(size_t __first" ~ parameters ~ ") = " ~ seq ~ "!(" ~ copies(Pattern(texts), 0, count) ~ "); ";
};

unittest
{
    static assert(repeat!(q{f(a[@], b.c[@]); }, 2, 2) == "f(a[0], b.c[0]); f(a[1], b.c[1]); ");
    static assert(repeat!(q{a[@@](b[@])}, 1) == "a[0](b[@])");
    static assert(repeat!(q{a[@0] + b[@1]}, noLength, 1) == "a + b[0]");
    static assert(!__traits(compiles, repeat!(q{a[@] + b[@]}, 1, 2)));

    alias Numbers = Iota!(1, 4);
    static assert(mixin(fold!("-", q{Numbers[@]}, Numbers.length)) == 1 - 2 - 3);
    static assert(mixin(fold!("&&", q{Numbers[@]}, 0)) && !__traits(compiles, fold!("+", q{Numbers[@]}, 0)));
    static assert(mixin(probe!q{Numbers}) == 3 && mixin(probe!q{Numbers[0]}) == noLength);
}

unittest
{
    alias Long = Iota!(0, 200);
    alias Next = mixin(expand!(q{Long[@] + 1}, Long.length));
    static assert(Next.length == 200 && Next[0] == 1 && Next[199] == 200);

    alias Wider(A, B) = typeof(A.init + B.init);
    static assert(is(staticFold!(Wider, int, byte, long) == long) && is(staticFold!(Wider, const Pattern) == const Pattern));
}
