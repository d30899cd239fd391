module cases.hidden;

long x;
string elsewhere();
