/** Integration rules: the weighted sigma points that stand for the standard normal distribution. */
package sigmaforge.codegen.algorithm.rule;
