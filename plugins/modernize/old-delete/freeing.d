/// Ends the life of what `new` made, at once and without waiting for a collection.
module dmeta_support.freeing;

import core.memory : GC;

/**
 * Runs the destructor of an object, of the struct behind a pointer, or of each struct in an array from last to
 * first. Then frees the memory if the GC owns it, and sets `target` to null. Does nothing if it is null already.
 */
void destroyAndFree(T)(auto ref T target) @system
{
    static if (is(T == class) || is(T == interface))
    {
        static assert(is(T == class) || __traits(getLinkage, T) == "D", "cannot find the object behind a " ~ T.stringof);
        if (target is null)
            return;
        finalize(target);
    }
    else static if (is(T == Pointee*, Pointee))
    {
        static if (hasDestructor!Pointee)
            if (target !is null)
                destroy!false(*target);
        if (!__ctfe)
            GC.free(cast(void*) target);
    }
    else static if (is(T == Element[], Element))
    {
        static if (hasDestructor!Element)
            for (size_t index = target.length; index-- > 0;)
                destroy!false(target[index]);
        // A large array starts some way into its block.
        if (!__ctfe)
            GC.free(GC.addrOf(cast(void*) target.ptr));
    }
    else
        static assert(false, T.stringof ~ " is not a class, an interface, a pointer or a dynamic array");

    static if (is(typeof(target = null)))
        target = null;
}

private template hasDestructor(T)
{
    static if (is(T == Element[length], Element, size_t length))
        enum hasDestructor = hasDestructor!Element;
    else static if (is(T == struct) && is(typeof(T.sizeof)))
        enum hasDestructor = __traits(hasMember, T, "__xdtor");
    else
        enum hasDestructor = false;
}

private void finalize(T)(T reference)
{
    static if (__traits(getLinkage, T) != "D")
    {
        destroy(reference);
        GC.free(*cast(void**) &reference);
    }
    else
    {
        // Going through the address avoids the class's `opCast` and its qualifiers.
        static if (is(T == interface))
            void* address = cast(void*) cast(Object) reference;
        else
            void* address = *cast(void**) &reference;

        // `destroy` is never pure for an object. The operator was, unless the static type's destructor was not.
        static if (!is(typeof(reference.__xdtor())) || is(typeof((T object) pure => object.__xdtor())))
            (cast(void function(void*) pure nothrow) &finalizeObjectAt!())(address);
        else
            finalizeObjectAt(address);
    }
}

private void finalizeObjectAt()(void* address) nothrow
{
    destroy(cast(Object) address);
    GC.free(address);
}

unittest
{
    static int destroyed;
    static interface Handle {}
    static class File : Handle
    {
        ~this() { destroyed++; }
        bool opCast(T : bool)() { return true; }
    }

    auto file = new File;
    Handle handle = new File;
    auto sharedFile = new shared File;
    destroyAndFree(file);
    destroyAndFree(file);
    destroyAndFree(handle);
    destroyAndFree(sharedFile);
    destroyAndFree(new const File);
    assert(destroyed == 4 && file is null && handle is null && sharedFile is null);
}

unittest
{
    static int order;
    static struct Digit
    {
        int value;
        ~this() { order = order * 10 + value; }
    }

    auto one = new Digit(1);
    auto many = new Digit[5000];
    many[0].value = 3;
    many[1].value = 2;
    const block = GC.addrOf(many.ptr);
    destroyAndFree(many);
    destroyAndFree(one);
    assert(order == 231 && one is null && many is null && GC.addrOf(block) is null);
}

pure nothrow unittest
{
    static struct Opaque;
    Opaque* opaque;
    destroyAndFree(opaque);
    destroyAndFree(new Object);
    static assert({ auto numbers = [1]; destroyAndFree(numbers); return numbers is null; }());
}
