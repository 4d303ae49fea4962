/** The smoothers of particle, ensemble and discrete filters, which go back over the clouds that the filter had. */
package sigmaforge.workbench.smooth.particle;
