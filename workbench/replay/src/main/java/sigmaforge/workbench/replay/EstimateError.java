package sigmaforge.workbench.replay;

import java.util.Arrays;
import java.util.List;
import sigmaforge.modeldsl.model.Component;
import sigmaforge.runtime.Estimator;
import sigmaforge.workbench.rows.Row;
import sigmaforge.workbench.rows.RowLayout;

/** The estimate less a row's truth, in declared units, and that error's size in the filter's own covariance. */
public final class EstimateError {
    /** A pivot this far below its variance is rounding: the filter holds that direction to be known exactly. */
    private static final double SINGULAR = 1e-13;

    private final List<Component> components;
    private final int truthStart;
    private final double[] error;
    private final double[][] factor;
    private final double[] whitened;
    private final int[] kept;
    private double nees;
    private int rank;

    public EstimateError(RowLayout layout) {
        components = Component.of(layout.model().stateVariables());
        truthStart = layout.truthStart();
        int size = components.size();
        error = new double[size];
        factor = new double[size][size];
        whitened = new double[size];
        kept = new int[size];
    }

    public List<Component> components() {
        return components;
    }

    public void measure(Estimator filter, Row row) {
        measure(Estimate.of(filter), row);
    }

    public void measure(Estimate estimate, Row row) {
        double[] values = row.values();
        for (int i = 0; i < error.length; i++) {
            Component component = components.get(i);
            int at = component.start() + component.index();
            if (!component.isRotation()) {
                double difference = estimate.state(at) - values[truthStart + at];
                error[i] = component.isAngle()
                        ? Math.IEEEremainder(difference, 2 * Math.PI / component.scale())
                        : difference;
            } else if (component.index() == 0) {
                rotation(estimate, at, values, i);
            }
        }
        whiten(estimate);
    }

    /** One component of the error; NaN where the row has no truth for it. */
    public double error(int index) {
        return error[index];
    }

    /** The normalised estimation error squared, over the components that have a truth. */
    public double nees() {
        return nees;
    }

    /** What {@link #nees} is on average for a consistent filter. */
    public int degreesOfFreedom() {
        return rank;
    }

    /** The rotation vector of truth⁻¹ ⊗ estimate, the short way round. The truth need not have unit length. */
    private void rotation(Estimate estimate, int at, double[] values, int to) {
        int truth = truthStart + at;
        double w = 0;
        for (int i = 0; i < 4; i++) {
            w += values[truth + i] * estimate.state(at + i);
        }
        double sine = 0;
        for (int i = 0; i < 3; i++) {
            int j = 1 + (i + 1) % 3;
            int k = 1 + (i + 2) % 3;
            error[to + i] = values[truth] * estimate.state(at + 1 + i)
                    - values[truth + 1 + i] * estimate.state(at)
                    - values[truth + j] * estimate.state(at + k)
                    + values[truth + k] * estimate.state(at + j);
            sine += error[to + i] * error[to + i];
        }
        sine = Math.sqrt(sine);
        if (sine == 0) {
            Arrays.fill(error, to, to + 3, w == 0 ? Double.NaN : 0);
            return;
        }
        double scale = Math.copySign(2 * StrictMath.atan2(sine, Math.abs(w)) / sine, w);
        for (int i = 0; i < 3; i++) {
            error[to + i] *= scale;
        }
    }

    /** Cholesky factorisation and forward substitution in one pass, leaving out what is absent or exactly known. */
    private void whiten(Estimate estimate) {
        nees = 0;
        rank = 0;
        for (int i = 0; i < error.length; i++) {
            if (!Double.isFinite(error[i])) {
                continue;
            }
            double[] row = factor[rank];
            double variance = estimate.covariance(i, i);
            double pivot = variance;
            double rest = error[i];
            for (int j = 0; j < rank; j++) {
                double sum = estimate.covariance(i, kept[j]);
                for (int k = 0; k < j; k++) {
                    sum -= row[k] * factor[j][k];
                }
                row[j] = sum / factor[j][j];
                pivot -= row[j] * row[j];
                rest -= row[j] * whitened[j];
            }
            if (pivot > SINGULAR * variance) {
                row[rank] = Math.sqrt(pivot);
                whitened[rank] = rest / row[rank];
                nees += whitened[rank] * whitened[rank];
                kept[rank++] = i;
            }
        }
    }
}
