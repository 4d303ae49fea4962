/** The algebra of Gaussian smoothers, which the fixed-lag smoother on board and those on the ground share. */
package sigmaforge.codegen.algorithm.smoothing;
