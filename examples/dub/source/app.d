module app;

import geometry.vector;
import std.stdio : writeln;

void main()
{
    const v = Vector!(int, int, int)(1, 2, 3);
    writeln("twice: ", [(v + v).fields], ", dot: ", v.dot(v));
}
