/** Tests of the particle, ensemble, discrete, inverse and learning filters. */
package sigmaforge.workbench.experiments.sampling;
