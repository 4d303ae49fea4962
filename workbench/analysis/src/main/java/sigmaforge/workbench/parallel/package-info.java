/** The threads that smoothing, tuning, comparing and choosing share their work among. */
package sigmaforge.workbench.parallel;
