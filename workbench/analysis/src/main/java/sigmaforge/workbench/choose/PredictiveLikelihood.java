package sigmaforge.workbench.choose;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.hipparchus.distribution.continuous.ChiSquaredDistribution;
import sigmaforge.codegen.JavaSource;
import sigmaforge.codegen.offline.density.Forecast;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Sensor;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.targets.host.compile.Compilation;
import sigmaforge.workbench.rows.Row;
import sigmaforge.workbench.rows.RowLayout;

/** The likelihood of a reading under a filter's prediction, from a generated function for each sensor. */
final class PredictiveLikelihood {
    /** The loss of a channel that has no finite forecast: as much as that of a miss by 45 standard deviations. */
    private static final double NO_FORECAST = 1000;

    /** Keeps the squares of sums of losses finite, for their standard errors. */
    private static final double MAX_NIS = 1e100;

    /** The gate for a reading that a sensor without one has skipped, and that may therefore hold anything. */
    private static final double SKIPPED_GATE = 0.999;

    private final RowLayout layout;
    private final List<JavaSource> sources;
    private final Compilation compilation;

    PredictiveLikelihood(RowLayout layout) {
        this.layout = layout;
        Model model = layout.model();
        sources = IntStream.range(0, layout.sensorCount())
                .mapToObj(i -> Forecast.generate(model, model.sensors().get(i), "likelihood", "Forecast" + i))
                .toList();
        compilation = Compilation.of(sources);
    }

    /** Scores readings for one thread. */
    final class Scorer {
        private final Estimator filter;
        private final List<BiConsumer<double[], double[]>> forecasts;
        /** With those that the runtime sets. */
        private final int inputs = Variable.size(layout.model().allInputVariables());

        private final double[] arguments;

        /** For each sensor, the NIS and the log of the determinant of its last forecast. */
        private final double[][] results;

        private final boolean[] isForecast;

        /** For each sensor and number of channels, the NIS beyond which a reading is an outlier. */
        private final double[][] gates;

        private boolean isUndetermined;

        Scorer(Estimator filter) {
            this.filter = filter;
            forecasts = sources.stream().map(compilation::newFunction).toList();
            int n = filter.errorSize();
            arguments = new double[2 + filter.paramSize() + inputs + layout.size() + n * n];
            results = new double[layout.sensorCount()][2];
            isForecast = new boolean[layout.sensorCount()];
            gates = IntStream.range(0, layout.sensorCount())
                    .mapToObj(sensor -> new double[layout.channels(sensor).size() + 1])
                    .toArray(double[][]::new);
        }

        /** Forecasts the row's readings, which the filter has predicted for over {@code dt} but not yet seen. */
        void forecast(Row row, double dt) {
            for (int sensor = 0; sensor < forecasts.size(); sensor++) {
                isForecast[sensor] = row.hasReading(sensor) && isWellFormed(row, sensor);
                if (isForecast[sensor]) {
                    fill(row, sensor, dt);
                    forecasts.get(sensor).accept(arguments, results[sensor]);
                }
            }
        }

        /** Adds the loss of a sensor's forecast, if one is open, once the filter has answered the reading. */
        void score(Row row, int sensor, Status answer, ReplicateScore score) {
            if (!isForecast[sensor]) {
                return;
            }
            isForecast[sensor] = false;
            int channels = row.degreesOfFreedom(sensor);
            boolean isSkipped = answer == Status.SKIPPED;
            double loss = loss(sensor, channels, isSkipped);
            if (!Double.isFinite(loss)) {
                score.lost |= !isSkipped;
                // A filter with no prior owes no forecast yet, and NaN takes the replicate out of the comparison.
                loss = isUndetermined ? Double.NaN : NO_FORECAST * channels;
            }
            if (isSkipped) {
                score.skippedLoss += loss;
                score.skippedCount += channels;
            } else {
                score.losses[0] += loss;
                score.counts[0] += channels;
            }
        }

        /**
         * An outlier counts as if the forecast were just wide enough to have it on the gate. So a wild reading costs
         * all filters alike, and a filter that has lost track gains nothing by being sure of itself.
         */
        private double loss(int sensor, int channels, boolean isSkipped) {
            double nis = results[sensor][0];
            boolean isGated =
                    isSkipped || layout.model().sensors().get(sensor).gate().isPresent();
            double gate = isGated ? gate(sensor, channels) : Double.POSITIVE_INFINITY;
            double misfit = nis > gate ? gate + channels * Math.log(nis / gate) : nis;
            return (Math.min(misfit, MAX_NIS) + results[sensor][1]) / 2;
        }

        /** A reading that every filter must refuse says nothing of any. */
        private boolean isWellFormed(Row row, int sensor) {
            for (int i = layout.readingStart(sensor); i < layout.readingEnd(sensor); i++) {
                double value = row.values()[i];
                if (Double.isInfinite(value) || (Double.isNaN(value) && i < layout.channelStart(sensor))) {
                    return false;
                }
            }
            return true;
        }

        private double gate(int sensor, int channels) {
            if (gates[sensor][channels] == 0) {
                double probability = layout.model()
                        .sensors()
                        .get(sensor)
                        .gate()
                        .map(Sensor.Gate::probability)
                        .orElse(SKIPPED_GATE);
                gates[sensor][channels] =
                        new ChiSquaredDistribution(channels).inverseCumulativeProbability(probability);
            }
            return gates[sensor][channels];
        }

        private void fill(Row row, int sensor, double dt) {
            int at = 0;
            arguments[at++] = filter.time();
            arguments[at++] = dt;
            for (int i = 0; i < filter.paramSize(); i++) {
                arguments[at++] = filter.param(i);
            }
            for (int i = 0; i < inputs; i++) {
                arguments[at++] = filter.input(i);
            }
            for (int i = layout.readingStart(sensor); i < layout.readingEnd(sensor); i++) {
                arguments[at++] = row.values()[i];
            }
            for (int i = 0; i < filter.stateSize(); i++) {
                arguments[at++] = filter.state(i);
            }
            int n = filter.errorSize();
            isUndetermined = false;
            for (int i = 0; i < n; i++) {
                for (int j = 0; j <= i; j++) {
                    arguments[at + i * n + j] = filter.covariance(i, j);
                }
                isUndetermined |= arguments[at + i * n + i] == Double.POSITIVE_INFINITY;
            }
        }
    }
}
