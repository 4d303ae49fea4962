/** Generates the routines of the offline Gaussian smoothers. */
package sigmaforge.codegen.offline.smoother;
