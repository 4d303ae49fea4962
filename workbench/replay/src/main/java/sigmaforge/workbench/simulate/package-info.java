/** A scenario's truth and readings, from generated code and seeded random numbers. */
package sigmaforge.workbench.simulate;
