package sigmaforge.workbench.choose;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.hipparchus.distribution.continuous.ChiSquaredDistribution;
import sigmaforge.codegen.JavaSource;
import sigmaforge.codegen.offline.density.Forecast;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.runtime.Estimator;
import sigmaforge.targets.host.compile.Compilation;
import sigmaforge.workbench.rows.Row;
import sigmaforge.workbench.rows.RowLayout;

/** The likelihood of a reading under a filter's prediction, from a generated function for each sensor. */
final class PredictiveLikelihood {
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
        private final double[] arguments;
        private final double[] results = new double[2];

        /** For each sensor and number of channels, the NIS beyond which its gate calls a reading an outlier. */
        private final double[][] gates;

        Scorer(Estimator filter) {
            this.filter = filter;
            forecasts = sources.stream().map(compilation::newFunction).toList();
            int n = filter.errorSize();
            arguments = new double[2 + filter.paramSize() + layout.size() + n * n];
            gates = IntStream.range(0, layout.sensorCount())
                    .mapToObj(sensor -> new double[layout.channels(sensor).size() + 1])
                    .toArray(double[][]::new);
        }

        /** Adds the row's readings, which the filter has predicted for over {@code dt} but not yet seen. */
        void score(Row row, double dt, ReplicateScore score) {
            for (int sensor = 0; sensor < forecasts.size(); sensor++) {
                if (row.hasReading(sensor) && isWellFormed(row, sensor)) {
                    fill(row, sensor, dt);
                    forecasts.get(sensor).accept(arguments, results);
                    int channels = row.degreesOfFreedom(sensor);
                    double nis = Math.min(results[0], gate(sensor, channels));
                    score.losses[0] += (nis + results[1]) / 2;
                    score.counts[0] += channels;
                }
            }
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
                gates[sensor][channels] = layout.model()
                        .sensors()
                        .get(sensor)
                        .gate()
                        .map(gate ->
                                new ChiSquaredDistribution(channels).inverseCumulativeProbability(gate.probability()))
                        .orElse(Double.POSITIVE_INFINITY);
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
            for (int i = 0; i < filter.inputSize(); i++) {
                arguments[at++] = filter.input(i);
            }
            for (int i = layout.readingStart(sensor); i < layout.readingEnd(sensor); i++) {
                arguments[at++] = row.values()[i];
            }
            for (int i = 0; i < filter.stateSize(); i++) {
                arguments[at++] = filter.state(i);
            }
            int n = filter.errorSize();
            for (int i = 0; i < n; i++) {
                for (int j = 0; j <= i; j++) {
                    arguments[at + i * n + j] = filter.covariance(i, j);
                }
            }
        }
    }
}
