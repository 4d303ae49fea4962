/** Small passes that make a routine or a function cheaper and leave its result as it is, up to rounding. */
package sigmaforge.codegen.passes.optimise;
