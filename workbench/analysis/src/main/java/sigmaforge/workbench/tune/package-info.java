/** Fits a model's params to logs, and says how well they are known. */
package sigmaforge.workbench.tune;
