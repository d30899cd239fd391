module cases.inner.deep;

int deepest;
