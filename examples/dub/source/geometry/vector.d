module geometry.vector;

struct Vector(Fields...)
if (is(Fields : double) && ...)
{
    Fields fields;

    Vector opBinary(string op : "+")(Vector other) const
    {
        return Vector((fields + other.fields)...);
    }

    double dot(Vector other) const
    {
        return 0 + ... + fields * other.fields;
    }
}

unittest
{
    const v = Vector!(int, double)(1, 0.5);
    assert((v + v).dot(v) == 2.5);
}
