/** Products of rules in one variable, and the sparse grids that are sums of such products. */
package sigmaforge.codegen.algorithm.rule.product;
