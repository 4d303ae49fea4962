package sigmaforge.workbench.tune.objective;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/**
 * A running sum of an objective and its derivative in one unknown. Each term adds a residual times its sensitivity to
 * the gradient, and the product of its sensitivities to two unknowns to the Gauss-Newton curvature.
 */
public final class Terms {
    private double value;
    private double gradient;
    private double[] sensitivities = new double[64];
    private int size;

    /** Adds to the objective, whose derivatives come with the terms. */
    public void add(double amount) {
        value += amount;
    }

    public void add(double residual, double sensitivity) {
        if (size == sensitivities.length) {
            sensitivities = Arrays.copyOf(sensitivities, 2 * size);
        }
        sensitivities[size++] = sensitivity;
        gradient += residual * sensitivity;
    }

    public double gradient() {
        return gradient;
    }

    /** Along this unknown alone. */
    public double curvature() {
        return Arrays.stream(sensitivities, 0, size)
                .map(sensitivity -> sensitivity * sensitivity)
                .sum();
    }

    /** Adds up the terms along all unknowns, stretch by stretch. */
    public static final class Sum {
        /** Enough to estimate a variance, and each long enough to outlast the filter's memory. */
        public static final int BATCHES = 32;

        private final RealMatrix curvature;
        private final List<RealVector> batches;
        private double value;

        public Sum(int size) {
            curvature = MatrixUtils.createRealMatrix(size, size);
            batches = Stream.<RealVector>generate(() -> new ArrayRealVector(size))
                    .limit(BATCHES)
                    .toList();
        }

        /** How many of so many rows to take at a time. */
        static int stretch(long rows) {
            return (int) Math.max(1, Math.min(2048, rows / BATCHES));
        }

        /** Takes in a stretch that starts at this share of all rows, and empties its terms. */
        public void take(List<Terms> along, double share) {
            value += along.get(0).value;
            for (int i = 0; i < along.size(); i++) {
                Terms own = along.get(i);
                batches.get((int) (share * BATCHES)).addToEntry(i, own.gradient);
                for (int j = 0; j < along.size(); j++) {
                    double[] other = along.get(j).sensitivities;
                    double product = 0;
                    for (int k = 0; k < own.size; k++) {
                        product += own.sensitivities[k] * other[k];
                    }
                    curvature.addToEntry(i, j, product);
                }
            }
            for (Terms terms : along) {
                terms.value = 0;
                terms.gradient = 0;
                terms.size = 0;
            }
        }

        public ObjectiveValue total() {
            return new ObjectiveValue(
                    value, batches.stream().reduce(RealVector::add).orElseThrow(), curvature, batches);
        }
    }
}
