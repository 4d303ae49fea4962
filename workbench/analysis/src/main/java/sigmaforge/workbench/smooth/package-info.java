/** Smooths a whole log: each row's estimate, given all the rows. */
package sigmaforge.workbench.smooth;
