// Small programs on which lookup is easily wrong. dmeta is not shown cases.hidden.
module cases.main;

import cases.library;
static import cases.hidden;
import renamed = cases.hidden;

void memberOfUnseenModule() { cases.hidden.x++; renamed.x++; }

struct Inner { string f; }
struct FallsToAliasThis
{
    version (A) int f;
    Inner inner;
    alias inner this;
    void use() { auto v = f; }
}

struct Dispatches { version (A) int d; string opDispatch(string name)(); }
void withFallsToOpDispatch(Dispatches p) { with (p) { auto v = d; } }

int y;
alias z = int;
void withSeesPrivate(Secretive p) { with (p) { auto v = y; z w; } }

mixin template Adds() { int m; }
struct StringMixinHidesTemplateMixin { mixin Adds; mixin("string m;"); }
void useMixed(StringMixinHidesTemplateMixin p) { auto v = p.m; }

struct Callable { string opCall(int n); }
Callable callable;
void variableCalledByUfcs(int n) { auto v = n.callable; }

struct Imports { import cases.hidden; }
int elsewhere(Imports value);
void importInAggregate(Imports p) { auto v = p.elsewhere(); }

void shiftKeepsQualifier(const int a, immutable int b) { auto v = a << 2, w = b | b, u = -a; }

void arrayOfConstIsConst(const(ubyte)[4] a) { auto v = a; }

class DeducesThis { int* p; auto use(this This)() { auto v = p; } }
void callsConst(const DeducesThis c) { c.use(); }

class Settings { static string opIndex(string key); static long opSlice(); }
void staticOpIndex(string key) { auto v = Settings[key], w = Settings["key"]; }

class Base { int n; }
class Derived : Base { void use() const { auto v = this.Base.n; } }

struct HasG { int g; }
void mixinInsideWith(HasG p) { with (p) { mixin("string g;"); auto v = g; } }

mixin("string offered;");
void mixinHidesImport() { auto v = offered; }

void staticIfAsBranch(bool b)
{
    if (b) {}
    else static if (false) {}
    else { import cases.inner.deep : deepest; int local; auto v = deepest, w = local; }
}

void packageImportIsSeenOutside() { import cases.inner.middle; auto v = deepest; }

struct Picky { int opDispatch(string name)() if (name == "other"); Inner inner; alias inner this; }
string refused(Picky p);
void opDispatchFallsToUfcs(Picky p) { auto v = p.refused; }

struct HasF { int uncallable(int n); }
class Refuses { int opDispatch(string name)() if (name == "other"); HasF inner; alias inner this; }
string uncallable(Refuses value);
void aliasThisFallsToUfcs(Refuses p) { auto v = p.uncallable; }

struct Compares { int opEquals(Compares other); }
void equalityIsWhatOpEqualsSays(Compares a) { auto v = a == a; }

int later(int n);
void localTemplateSeesLaterNames()
{
    static void first(R)(R r) { auto v = later(r); }
    static string later(R)(R r) { return ""; }
    first(1);
}

void laterTurnSeesEarlierOne()
{
    static foreach (i; 0 .. 2)
    {
        static if (i == 0) string turn;
        else { auto v = turn; }
    }
}

int[string] remove(int[string] table, string key);
void removeIsBuiltIn(int[string] table) { auto v = table.remove("a"); }

mixin template Holds() { int* held; void use() const { auto v = held; } }
shared struct HoldsShared { mixin Holds; }

import cases.library : Screens;
string screened;
class BehindScreen : Screens { void use() { auto v = screened; } }
