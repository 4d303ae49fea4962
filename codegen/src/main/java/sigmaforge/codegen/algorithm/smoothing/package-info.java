/** The algebra of Gaussian smoothers, which the fixed-lag smoother on board and the offline ones share. */
package sigmaforge.codegen.algorithm.smoothing;
