package sigmaforge.workbench.tune.smoothed;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealVector;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.modeldsl.model.Recipe;
import sigmaforge.workbench.parallel.WorkerPool;
import sigmaforge.workbench.smooth.gaussian.RefusedException;
import sigmaforge.workbench.tune.objective.FilterObjective;
import sigmaforge.workbench.tune.objective.Objective;
import sigmaforge.workbench.tune.objective.ObjectiveValue;
import sigmaforge.workbench.tune.objective.ParameterPrior;
import sigmaforge.workbench.tune.objective.Recording;
import sigmaforge.workbench.tune.objective.Terms;
import sigmaforge.workbench.tune.objective.TunedParam;
import sigmaforge.workbench.tune.search.Descent;

/**
 * Expectation-maximisation (Särkkä and Svensson 2023, algorithms 16.8 and 16.15). The expectation is one pass of the
 * iterated smoother. The maximisation is one step of scoring, so params may stand anywhere. Since EM crawls near its
 * end, each two iterations are extrapolated (Varadhan and Roland 2008).
 */
public final class Em {
    /** The distance that is left, in standard errors with the states known, at which it ends. */
    private static final double ARRIVED = 1e-3;

    private static final int MAX_CYCLES = 150;
    private static final double MAX_STEP_LENGTH = 1000;

    /** How much an extrapolation may raise the filter's objective, which differs a little from that which EM lowers. */
    private static final double SLACK = 0.5;

    private final List<TunedParam> unknowns;
    private final List<ParameterPrior> priors;
    private final FilterObjective filter;
    private final List<RecordingSweeps> recordings;
    private final double[] start;

    /** The curvature of the last maximisation, along the axes. */
    private final double[] curvature;

    public Em(
            Recipe recipe,
            List<TunedParam> unknowns,
            List<ParameterPrior> priors,
            List<Recording> recordings,
            FilterObjective filter,
            double[] start) {
        this.unknowns = unknowns;
        this.priors = priors;
        this.filter = filter;
        this.start = start;
        this.recordings = RecordingSweeps.of(recipe, unknowns, recordings, filter.params(start));
        curvature = new double[start.length];
    }

    /** Iterates, and tells the watcher the filter's objective after each cycle. The result has that value too. */
    public Descent.Minimum run(DoubleConsumer watcher) {
        Objective posterior = filter.given(priors);
        double[] values = start;
        watcher.accept(posterior.value(values));
        double maxStepLength = 4;
        boolean arrived = false;
        for (int cycle = 0; cycle < MAX_CYCLES && !arrived; cycle++) {
            double[] once = iterated(values);
            double[] twice = iterated(once);
            RealVector first = point(once).subtract(point(values));
            RealVector secondDifference = point(twice).subtract(point(once)).subtract(first);
            double distance = length(first, twice);
            double ratio = distance == 0 ? 1 : Math.max(1, distance / length(secondDifference, twice));
            double stepLength = Math.min(ratio, maxStepLength);
            double[] far = values(point(values)
                    .add(first.mapMultiply(2 * stepLength))
                    .add(secondDifference.mapMultiply(stepLength * stepLength)));
            double cost = posterior.value(twice);
            boolean good = posterior.value(far) < cost + SLACK;
            maxStepLength = good
                    ? Math.min(MAX_STEP_LENGTH, stepLength == maxStepLength ? 4 * maxStepLength : maxStepLength)
                    : Math.max(1, stepLength / 4);
            arrived = distance * Math.max(ratio, Math.min(maxStepLength, 30)) < ARRIVED;
            values = good && !arrived ? iterated(far) : twice;
            watcher.accept(posterior.value(values));
        }
        return new Descent.Minimum(new ArrayRealVector(values), posterior.at(values), arrived);
    }

    private double[] iterated(double[] values) {
        try {
            for (RecordingSweeps sweeps : recordings) {
                SensitivitySweep sweep = sweeps.along().get(0);
                sweep.set(filter.params(values));
                sweep.forward(sweeps.backwardTransitions(), node -> new Terms());
                sweep.backward(sweeps.backwardTransitions(), sweeps.smoothed());
            }
        } catch (RefusedException e) {
            throw new BadInputException(
                    "EM has come to params under which the smoother cannot run; start from others, with --set, or use --method ml");
        }
        Descent.Minimum next = Descent.step(values, new Expectation().given(priors), unknowns);
        Arrays.setAll(curvature, i -> next.cost().curvature().getEntry(i, i));
        recordings.forEach(sweeps -> sweeps.along()
                .get(0)
                .adopt(sweeps.smoothed().values(), sweeps.recording().linearisedAbout()));
        return next.values();
    }

    /** Extrapolation is in the logarithms of the scales. */
    private RealVector point(double[] values) {
        return new ArrayRealVector(IntStream.range(0, values.length)
                .mapToDouble(i -> unknowns.get(i).isScale() ? StrictMath.log(values[i]) : values[i])
                .toArray());
    }

    private double[] values(RealVector point) {
        return IntStream.range(0, start.length)
                .mapToDouble(i -> unknowns.get(i)
                        .clamped(unknowns.get(i).isScale() ? StrictMath.exp(point.getEntry(i)) : point.getEntry(i)))
                .toArray();
    }

    private double length(RealVector move, double[] values) {
        return Math.sqrt(IntStream.range(0, values.length)
                .mapToDouble(i -> curvature[i]
                        * StrictMath.pow(move.getEntry(i) * (unknowns.get(i).isScale() ? values[i] : 1), 2))
                .sum());
    }

    /** The expected negative log density of the states and the readings, over the last smoothed trajectory. */
    private final class Expectation implements Objective {
        @Override
        public ObjectiveValue at(double[] values) {
            Terms.Sum sum = new Terms.Sum(values.length);
            List<Terms> terms = Stream.generate(Terms::new).limit(values.length).toList();
            try {
                for (RecordingSweeps sweeps : recordings) {
                    sweeps.along().forEach(sweep -> sweep.set(filter.params(values)));
                    int nodes = sweeps.along().get(0).nodes();
                    int stretch = 256;
                    for (int first = 0; first < nodes; first += stretch) {
                        int from = first;
                        WorkerPool.ofAllCores()
                                .forEach(
                                        values.length,
                                        (i, worker) -> IntStream.range(from, Math.min(nodes, from + stretch))
                                                .forEach(node -> sweeps.along()
                                                        .get(i)
                                                        .expect(
                                                                node,
                                                                sweeps.backwardTransitions()
                                                                        .values(),
                                                                sweeps.smoothed()
                                                                        .values(),
                                                                terms.get(i))));
                        sum.take(terms, 0);
                    }
                }
            } catch (RefusedException e) {
                return ObjectiveValue.infinite(values.length);
            }
            return sum.total();
        }

        @Override
        public double value(double[] values) {
            return at(values).value();
        }
    }
}
