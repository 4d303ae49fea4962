/** Tries the catalogue's recipes on a scenario or a log, and picks the cheapest that no other beats. */
package sigmaforge.workbench.choose;
