/** The faults that a real vehicle meets: what cannot be observed, wide angles, jumps, bounds and precise sensors. */
package sigmaforge.filters.field;
