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
final class HipparchusFilter implements BenchmarkedFilter {
    /** No test of symmetry: it is relative to each entry, and so fails on entries that are zero but for rounding. */
    private static final MatrixDecomposer DECOMPOSER = new CholeskyDecomposer(2, 1e-15);

    private final boolean extended;
    private final JulierUnscentedTransform transform;
    private final Equations step;
    private final Equations sensor;
    private final CompiledEquation stepEquation;
    private final CompiledEquation sensorEquation;
    private final double[] priorMean;
    private final ProcessEstimate prior;
    private final List<Reading> log;

    /** Hipparchus knows only vectors. With quaternions or angles, it estimates the error about this nominal state. */
    private final double[] nominal;

    private final boolean errorState;

    HipparchusFilter(BenchmarkCase benchmark, boolean extended) {
        Model model = benchmark.model();
        this.extended = extended;
        this.step = new Equations(model, model.step().block());
        this.sensor = new Equations(model, model.sensors().get(0).block());
        this.errorState = step.range instanceof ManifoldArithmetic.NonEuclidean;
        if (errorState && !extended) {
            throw new IllegalArgumentException("Hipparchus' unscented filter takes no quaternions or angles");
        }
        this.stepEquation = extended ? step.compileLinearisation() : step.compileValue();
        this.sensorEquation = extended ? sensor.compileLinearisation() : sensor.compileValue();
        this.priorMean = benchmark.priorMean();
        this.nominal = new double[priorMean.length];
        this.prior = new ProcessEstimate(
                0,
                errorState ? new ArrayRealVector(step.range.errorSize()) : new ArrayRealVector(priorMean),
                MatrixUtils.createRealMatrix(benchmark.priorCovariance()));
        this.transform = new JulierUnscentedTransform(prior.getState().getDimension(), 0);
        RealMatrix noise = noise(sensor);
        this.log = benchmark.log().stream()
                .map(row -> new Reading(
                        row, new ArrayRealVector(row.values(), benchmark.inputSize(), sensor.range.size()), noise))
                .toList();
    }

    @Override
    public double[] pass() {
        System.arraycopy(priorMean, 0, nominal, 0, nominal.length);
        KalmanFilter<Reading> filter = extended
                ? new ExtendedKalmanFilter<>(DECOMPOSER, new Extended(), prior)
                : new UnscentedKalmanFilter<>(DECOMPOSER, new Unscented(), prior, transform);
        log.forEach(filter::estimationStep);
        return fullState(filter.getCorrected().getState());
    }

    /** Hipparchus' estimate as a state. An error estimate is added to the nominal state. */
    private double[] fullState(RealVector estimate) {
        double[] entries = estimate instanceof ArrayRealVector array ? array.getDataRef() : estimate.toArray();
        if (!errorState) {
            return entries;
        }
        step.range.plus(nominal, entries, nominal);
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
            step.setStep(reading.getTime() - time, reading.row().values());
            double[] linearStep = stepEquation.at(fullState(state));
            System.arraycopy(linearStep, linearStep.length - nominal.length, nominal, 0, nominal.length);
            return new NonLinearEvolution(
                    reading.getTime(),
                    errorState ? prior.getState() : new ArrayRealVector(nominal),
                    jacobian(step, linearStep),
                    noise(step),
                    jacobian(sensor, sensorEquation.at(nominal)));
        }

        @Override
        public RealVector getInnovation(Reading reading, NonLinearEvolution evolution, RealMatrix covariance) {
            double[] linearSensor = sensorEquation.results;
            int size = sensor.range.size();
            return reading.getValue().subtract(new ArrayRealVector(linearSensor, linearSensor.length - size, size));
        }

        private static RealMatrix jacobian(Equations equations, double[] entries) {
            int columns = equations.domain.errorSize();
            double[][] rows = new double[equations.range.errorSize()][];
            Arrays.setAll(rows, row -> Arrays.copyOfRange(entries, row * columns, (row + 1) * columns));
            return new Array2DRowRealMatrix(rows, false);
        }
    }

    private final class Unscented implements UnscentedProcess<Reading> {
        @Override
        public UnscentedEvolution getEvolution(double time, RealVector[] points, Reading reading) {
            step.setStep(reading.getTime() - time, reading.row().values());
            return new UnscentedEvolution(reading.getTime(), transformPoints(stepEquation, points));
        }

        @Override
        public RealMatrix getProcessNoiseMatrix(double time, RealVector state, Reading reading) {
            return noise(step);
        }

        @Override
        public RealVector[] getPredictedMeasurements(RealVector[] points, Reading reading) {
            return transformPoints(sensorEquation, points);
        }

        @Override
        public RealVector getInnovation(
                Reading reading, RealVector predicted, RealVector state, RealMatrix covariance) {
            return reading.getValue().subtract(predicted);
        }

        private RealVector[] transformPoints(CompiledEquation function, RealVector[] points) {
            RealVector[] values = new RealVector[points.length];
            for (int i = 0; i < points.length; i++) {
                values[i] = new ArrayRealVector(function.at(fullState(points[i])));
            }
            return values;
        }
    }
}
