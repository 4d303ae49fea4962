package sigmaforge.workbench.smooth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.hipparchus.linear.MatrixUtils.createRealMatrix;
import static org.hipparchus.linear.MatrixUtils.createRealVector;

import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import sigmaforge.workbench.smooth.gaussian.Trajectory;

/** The joint Gaussian of a linear model's states at all times, conditioned on each reading. It has no backward pass. */
final class Batch {
    private final int n;
    private RealVector mean;
    private RealMatrix covariance;
    private double logLikelihood;

    Batch(double[] mean, double[][] covariance) {
        n = mean.length;
        this.mean = createRealVector(mean);
        this.covariance = createRealMatrix(covariance);
    }

    /** Adds the states F x + c + noise. */
    void step(double[][] jacobian, double[] constant, RealMatrix noise) {
        int size = mean.getDimension();
        RealMatrix whole = createRealMatrix(n, size);
        whole.setSubMatrix(jacobian, 0, size - n);
        RealMatrix cross = whole.multiply(covariance);
        RealMatrix grown = createRealMatrix(size + n, size + n);
        grown.setSubMatrix(covariance.getData(), 0, 0);
        grown.setSubMatrix(cross.getData(), size, 0);
        grown.setSubMatrix(cross.transpose().getData(), 0, size);
        grown.setSubMatrix(cross.multiplyTransposed(whole).add(noise).getData(), size, size);
        mean = mean.append(whole.operate(mean).add(createRealVector(constant)));
        covariance = grown;
    }

    /** Conditions on value = jacobian × the latest states + noise, unless the value is NaN. */
    void read(double value, double variance, double... jacobian) {
        if (Double.isNaN(value)) {
            return;
        }
        RealVector whole = createRealVector(mean.getDimension());
        whole.setSubVector(mean.getDimension() - n, createRealVector(jacobian));
        RealVector cross = covariance.operate(whole);
        double spread = whole.dotProduct(cross) + variance;
        double innovation = value - whole.dotProduct(mean);
        mean = mean.add(cross.mapMultiply(innovation / spread));
        covariance = covariance.subtract(cross.outerProduct(cross).scalarMultiply(1 / spread));
        logLikelihood -= (innovation * innovation / spread + Math.log(2 * Math.PI * spread)) / 2;
    }

    int nodes() {
        return mean.getDimension() / n;
    }

    double mean(int node, int index) {
        return mean.getEntry(node * n + index);
    }

    double covariance(int node, int row, int otherNode, int column) {
        return covariance.getEntry(node * n + row, otherNode * n + column);
    }

    double logLikelihood() {
        return logLikelihood;
    }

    /** Holds every mean, covariance and lag-one covariance to 1e-9. */
    void check(Trajectory smoothed) {
        assertThat(smoothed.nodes()).isEqualTo(nodes());
        for (int node = 0; node < nodes(); node++) {
            for (int i = 0; i < n; i++) {
                assertThat(smoothed.mean(node, i)).isCloseTo(mean(node, i), within(1e-9));
                for (int j = 0; j < n; j++) {
                    assertThat(smoothed.covariance(node, i, j)).isCloseTo(covariance(node, i, node, j), within(1e-9));
                    if (node + 1 < nodes()) {
                        assertThat(smoothed.crossCovariance(node, i, j))
                                .isCloseTo(covariance(node, i, node + 1, j), within(1e-9));
                    }
                }
            }
        }
    }
}
