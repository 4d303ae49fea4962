/** Tuning on the iterated smoother: its fixed point's likelihood with its gradient, and expectation-maximisation. */
package sigmaforge.workbench.tune.smoothed;
