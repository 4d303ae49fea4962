/** Equally weighted sets of any size, drawn from a seed and then given the exact mean and covariance. */
package sigmaforge.codegen.algorithm.rule.sampled;
