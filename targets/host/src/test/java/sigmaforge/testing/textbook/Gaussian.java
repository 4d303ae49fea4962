package sigmaforge.testing.textbook;

import org.hipparchus.linear.RealMatrix;

/** An estimate in SI: a mean, and the covariance of its error. */
record Gaussian(double[] mean, RealMatrix covariance) {}
