/** What recipes are tried on: the runs of a scenario, or the stretches of a log. */
package sigmaforge.workbench.choose.dataset;
