/**
 * Matrix algebra on symbols. Each operation becomes straight-line code when it is small or sparse, and counted loops
 * when it is not. The algorithms that use it never know which.
 */
package sigmaforge.codegen.algebra;
