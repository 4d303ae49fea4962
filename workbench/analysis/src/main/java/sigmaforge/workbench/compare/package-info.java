/** Monte Carlo comparison of filters on common random numbers. */
package sigmaforge.workbench.compare;
