/** Benchmarks of generated filters beside those of Hipparchus, EJML and Eigen, on the same models and logs. */
package sigmaforge.hil.benchmarks;
