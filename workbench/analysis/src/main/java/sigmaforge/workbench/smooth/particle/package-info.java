/** The smoothers of particle, ensemble and discrete filters, which go back over the filter's stored particles. */
package sigmaforge.workbench.smooth.particle;
