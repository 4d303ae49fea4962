/** Drives a filter with rows, and records and scores what it does. */
package sigmaforge.workbench.replay;
