/** Generated filters against the textbook filter, published figures and the invariants of their papers. */
package sigmaforge.filters.agreement;
