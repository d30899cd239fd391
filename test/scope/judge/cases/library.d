module cases.library;

struct Secretive { private long y; private alias z = string; static string opDispatch(string name)(); }
int offered;

mixin template AddsScreened() { int screened; }
class Screens { private long screened; mixin AddsScreened; }
