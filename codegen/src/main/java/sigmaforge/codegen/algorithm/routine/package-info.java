/** What every family of filters records its routines with: the model bound to memory, readings, gates and restarts. */
package sigmaforge.codegen.algorithm.routine;
