package sigmaforge.hil.benchmarks;

import java.util.Arrays;
import java.util.List;
import org.hipparchus.filtering.kalman.KalmanFilter;
import org.hipparchus.filtering.kalman.Measurement;
import org.hipparchus.filtering.kalman.ProcessEstimate;
import org.hipparchus.filtering.kalman.extended.ExtendedKalmanFilter;
import org.hipparchus.filtering.kalman.extended.NonLinearEvolution;
import org.hipparchus.filtering.kalman.extended.NonLinearProcess;
import org.hipparchus.filtering.kalman.unscented.UnscentedEvolution;
import org.hipparchus.filtering.kalman.unscented.UnscentedKalmanFilter;
import org.hipparchus.filtering.kalman.unscented.UnscentedProcess;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.CholeskyDecomposer;
import org.hipparchus.linear.MatrixDecomposer;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.util.JulierUnscentedTransform;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.workbench.rows.Row;

/** Hipparchus' extended filter, or its unscented filter with κ = 0, which computes what {@code ckf} does. */
final class HipparchusContender implements Contender {
    /** No test of symmetry: it is relative to each entry, and so fails on entries that are zero but for rounding. */
    private static final MatrixDecomposer DECOMPOSER = new CholeskyDecomposer(2, 1e-15);

    private final boolean extended;
    private final JulierUnscentedTransform transform;
    private final Equations step;
    private final Equations sensor;
    private final CompiledEquation stepFormula;
    private final CompiledEquation sensorFormula;
    private final double[] priorMean;
    private final ProcessEstimate prior;
    private final List<Reading> log;

    /** Hipparchus knows only vectors. For other states it estimates the error about this one. */
    private final double[] nominal;

    private final boolean errorState;

    HipparchusContender(BenchmarkCase workload, boolean extended) {
        Model model = workload.model();
        this.extended = extended;
        this.step = new Equations(model, model.step().block());
        this.sensor = new Equations(model, model.sensors().get(0).block());
        this.errorState = step.to instanceof ManifoldArithmetic.Curved;
        if (errorState && !extended) {
            throw new IllegalArgumentException("Hipparchus' unscented filter takes no quaternions or angles");
        }
        this.stepFormula = extended ? step.compileLinearisation() : step.compileValue();
        this.sensorFormula = extended ? sensor.compileLinearisation() : sensor.compileValue();
        this.priorMean = workload.priorMean();
        this.nominal = new double[priorMean.length];
        this.prior = new ProcessEstimate(
                0,
                errorState ? new ArrayRealVector(step.to.errorSize()) : new ArrayRealVector(priorMean),
                MatrixUtils.createRealMatrix(workload.priorCovariance()));
        this.transform = new JulierUnscentedTransform(prior.getState().getDimension(), 0);
        RealMatrix noise = noise(sensor);
        this.log = workload.log().stream()
                .map(row ->
                        new Reading(row, new ArrayRealVector(row.values(), workload.inputs(), sensor.to.size()), noise))
                .toList();
    }

    @Override
    public double[] pass() {
        System.arraycopy(priorMean, 0, nominal, 0, nominal.length);
        KalmanFilter<Reading> filter = extended
                ? new ExtendedKalmanFilter<>(DECOMPOSER, new Extended(), prior)
                : new UnscentedKalmanFilter<>(DECOMPOSER, new Unscented(), prior, transform);
        log.forEach(filter::estimationStep);
        return whole(filter.getCorrected().getState());
    }

    /** The state that Hipparchus' vector stands for. */
    private double[] whole(RealVector estimate) {
        double[] entries = estimate instanceof ArrayRealVector array ? array.getDataRef() : estimate.toArray();
        if (!errorState) {
            return entries;
        }
        step.to.plus(nominal, entries, nominal);
        return nominal;
    }

    private static RealMatrix noise(Equations equations) {
        return MatrixUtils.createRealDiagonalMatrix(equations.noise());
    }

    private record Reading(Row row, RealVector getValue, RealMatrix getCovariance) implements Measurement {
        @Override
        public double getTime() {
            return row.seconds();
        }
    }

    private final class Extended implements NonLinearProcess<Reading> {
        @Override
        public NonLinearEvolution getEvolution(double time, RealVector state, Reading reading) {
            step.drive(reading.getTime() - time, reading.row().values());
            double[] linearStep = stepFormula.at(whole(state));
            System.arraycopy(linearStep, linearStep.length - nominal.length, nominal, 0, nominal.length);
            return new NonLinearEvolution(
                    reading.getTime(),
                    errorState ? prior.getState() : new ArrayRealVector(nominal),
                    jacobian(step, linearStep),
                    noise(step),
                    jacobian(sensor, sensorFormula.at(nominal)));
        }

        @Override
        public RealVector getInnovation(Reading reading, NonLinearEvolution evolution, RealMatrix covariance) {
            double[] linearSensor = sensorFormula.results;
            int size = sensor.to.size();
            return reading.getValue().subtract(new ArrayRealVector(linearSensor, linearSensor.length - size, size));
        }

        private static RealMatrix jacobian(Equations equations, double[] entries) {
            int columns = equations.from.errorSize();
            double[][] rows = new double[equations.to.errorSize()][];
            Arrays.setAll(rows, row -> Arrays.copyOfRange(entries, row * columns, (row + 1) * columns));
            return new Array2DRowRealMatrix(rows, false);
        }
    }

    private final class Unscented implements UnscentedProcess<Reading> {
        @Override
        public UnscentedEvolution getEvolution(double time, RealVector[] points, Reading reading) {
            step.drive(reading.getTime() - time, reading.row().values());
            return new UnscentedEvolution(reading.getTime(), through(stepFormula, points));
        }

        @Override
        public RealMatrix getProcessNoiseMatrix(double time, RealVector state, Reading reading) {
            return noise(step);
        }

        @Override
        public RealVector[] getPredictedMeasurements(RealVector[] points, Reading reading) {
            return through(sensorFormula, points);
        }

        @Override
        public RealVector getInnovation(
                Reading reading, RealVector predicted, RealVector state, RealMatrix covariance) {
            return reading.getValue().subtract(predicted);
        }

        private RealVector[] through(CompiledEquation function, RealVector[] points) {
            RealVector[] values = new RealVector[points.length];
            for (int i = 0; i < points.length; i++) {
                values[i] = new ArrayRealVector(function.at(whole(points[i])));
            }
            return values;
        }
    }
}
