/** Where to put points: weighted sets that stand for the standard normal distribution. */
package sigmaforge.codegen.algorithm.rule;
