/** Logs as rows for a model: columns matched to its names, units converted, files merged by time. */
package sigmaforge.workbench.log;
