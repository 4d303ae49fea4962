/** Ways to find the least of an energy, or to draw from its density, and the precision of the result. */
package sigmaforge.workbench.tune.search;
