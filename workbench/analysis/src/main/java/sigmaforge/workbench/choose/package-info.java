/** Races the catalogue's recipes over a scenario or a log, and picks the cheapest that no other beats. */
package sigmaforge.workbench.choose;
