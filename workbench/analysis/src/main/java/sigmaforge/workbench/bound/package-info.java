/** The posterior Cramér-Rao bound of a scenario. */
package sigmaforge.workbench.bound;
