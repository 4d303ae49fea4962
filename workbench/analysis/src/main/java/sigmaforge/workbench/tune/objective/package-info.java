/** What tuning minimises: the negative log-likelihood of recordings, or their error, by generated code. */
package sigmaforge.workbench.tune.objective;
