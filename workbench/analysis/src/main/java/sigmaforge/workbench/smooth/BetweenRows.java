package sigmaforge.workbench.smooth;

import java.util.Arrays;
import java.util.function.IntFunction;
import sigmaforge.modeldsl.model.Type;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.workbench.replay.Estimate;
import sigmaforge.workbench.rows.StoredRows;

/**
 * The smoothed estimate for each row, asked for in order. A row that holds only truth has no node of its own, and gets the
 * estimates of the rows around it, interpolated.
 */
final class BetweenRows implements IntFunction<Estimate> {

    private final StoredRows rows;
    private final Smoothed smoothed;
    private final Estimate forecast;
    private final int errors;
    private final double[] mean;
    private final double[] covariance;
    private long now;
    private int next;

    /** @param forecast stands after the last row that moves the filter */
    BetweenRows(StoredRows rows, Smoothed smoothed, Estimate forecast) {
        this.rows = rows;
        this.smoothed = smoothed;
        this.forecast = forecast;
        errors = Variable.errorSize(rows.layout().model().stateVariables());
        mean = new double[Variable.size(rows.layout().model().stateVariables())];
        covariance = new double[errors * errors];
    }

    @Override
    public Estimate apply(int row) {
        long stamp = rows.nanos(row);
        if (!rows.isTruthOnly(row) || stamp <= now) {
            now = rows.movesTheFilter(row) ? Math.max(now, stamp) : now;
            return smoothed.at(row);
        }
        next = Math.max(next, row);
        while (next < rows.size() && (!rows.movesTheFilter(next) || rows.nanos(next) < stamp)) {
            next++;
        }
        return next == rows.size() ? forecast : blend(row, (double) (stamp - now) / (double) (rows.nanos(next) - now));
    }

    private Estimate blend(int row, double weight) {
        Estimate before = smoothed.at(row);
        Arrays.setAll(mean, before::state);
        Arrays.setAll(covariance, k -> before.covariance(k / errors, k % errors));
        Estimate after = smoothed.at(next);
        Arrays.setAll(
                covariance, k -> (1 - weight) * covariance[k] + weight * after.covariance(k / errors, k % errors));
        int first = 0;
        for (Variable state : rows.layout().model().stateVariables()) {
            blend(state, first, after, weight);
            first += state.type().size();
        }
        return new Estimate() {
            @Override
            public double state(int index) {
                return mean[index];
            }

            @Override
            public double covariance(int i, int j) {
                return covariance[i * errors + j];
            }
        };
    }

    /** An angle or a quaternion goes the short way round. */
    private void blend(Variable state, int first, Estimate after, double weight) {
        Type.Kind kind = state.type().kind();
        if (kind == Type.Kind.ANGLE) {
            double turn = 2 * Math.PI / state.unit().scale();
            double step = Math.IEEEremainder(after.state(first) - mean[first], turn);
            mean[first] = Math.IEEEremainder(mean[first] + weight * step, turn);
            return;
        }
        int end = first + state.type().size();
        double alignment = 0;
        for (int i = first; i < end && kind == Type.Kind.QUATERNION; i++) {
            alignment += mean[i] * after.state(i);
        }
        double squares = 0;
        for (int i = first; i < end; i++) {
            mean[i] += weight * ((alignment < 0 ? -1 : 1) * after.state(i) - mean[i]);
            squares += mean[i] * mean[i];
        }
        for (int i = first; i < end && kind == Type.Kind.QUATERNION; i++) {
            mean[i] /= Math.sqrt(squares);
        }
    }
}
