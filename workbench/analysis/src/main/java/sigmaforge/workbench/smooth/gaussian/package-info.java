/** Drives the generated routines of the RTS smoother, the iterated smoothers and their parallel scans. */
package sigmaforge.workbench.smooth.gaussian;
