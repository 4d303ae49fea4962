/** A Gaussian through a function: by derivatives, or by the points of a rule. */
package sigmaforge.codegen.algorithm.moments;
