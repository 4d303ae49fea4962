/** Minimises an objective or samples its posterior, and gives the standard errors of the result. */
package sigmaforge.workbench.tune.search;
