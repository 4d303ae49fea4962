/** Filters whose estimate is a set of points: particles, the members of an ensemble, or all values of discrete states. */
package sigmaforge.codegen.algorithm.particle;
