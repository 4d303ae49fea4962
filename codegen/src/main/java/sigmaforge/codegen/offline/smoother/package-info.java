/** Generates the routines of the smoothers that stay on the ground. */
package sigmaforge.codegen.offline.smoother;
