module cases.inner.middle;

package import cases.inner.deep;
