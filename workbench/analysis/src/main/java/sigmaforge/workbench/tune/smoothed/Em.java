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
    /** The way that is left, in standard errors with the states known, at which it ends. */
    private static final double ARRIVED = 1e-3;

    private static final int MAX_CYCLES = 150;
    private static final double LONGEST_LEAP = 1000;

    /** How much an extrapolation may raise the filter's energy, which differs a little from that which EM lowers. */
    private static final double SLACK = 0.5;

    private final List<TunedParam> unknowns;
    private final List<ParameterPrior> parameterPriors;
    private final FilterObjective filter;
    private final List<Sweeps> recordings;
    private final double[] start;

    /** The curvature of the last maximisation, along the axes. */
    private final double[] curvature;

    public Em(
            Recipe recipe,
            List<TunedParam> unknowns,
            List<ParameterPrior> parameterPriors,
            List<Recording> recordings,
            FilterObjective filter,
            double[] start) {
        this.unknowns = unknowns;
        this.parameterPriors = parameterPriors;
        this.filter = filter;
        this.start = start;
        this.recordings = Sweeps.of(recipe, unknowns, recordings, filter.params(start));
        curvature = new double[start.length];
    }

    /** Iterates, and tells the watcher the filter's energy after each cycle. That is also the energy of the result. */
    public Descent.Least run(DoubleConsumer watcher) {
        Objective judge = filter.given(parameterPriors);
        double[] values = start;
        watcher.accept(judge.value(values));
        double reach = 4;
        boolean arrived = false;
        for (int cycle = 0; cycle < MAX_CYCLES && !arrived; cycle++) {
            double[] once = iterated(values);
            double[] twice = iterated(once);
            RealVector first = place(once).subtract(place(values));
            RealVector bend = place(twice).subtract(place(once)).subtract(first);
            double way = length(first, twice);
            double ratio = way == 0 ? 1 : Math.max(1, way / length(bend, twice));
            double leap = Math.min(ratio, reach);
            double[] far = values(place(values).add(first.mapMultiply(2 * leap)).add(bend.mapMultiply(leap * leap)));
            double energy = judge.value(twice);
            boolean good = judge.value(far) < energy + SLACK;
            reach = good ? Math.min(LONGEST_LEAP, leap == reach ? 4 * reach : reach) : Math.max(1, leap / 4);
            arrived = way * Math.max(ratio, Math.min(reach, 30)) < ARRIVED;
            values = good && !arrived ? iterated(far) : twice;
            watcher.accept(judge.value(values));
        }
        return new Descent.Least(new ArrayRealVector(values), judge.at(values), arrived);
    }

    private double[] iterated(double[] values) {
        try {
            for (Sweeps sweeps : recordings) {
                Sweep sweep = sweeps.along().get(0);
                sweep.set(filter.params(values));
                sweep.forward(sweeps.backSteps(), node -> new Terms());
                sweep.backward(sweeps.backSteps(), sweeps.smoothed());
            }
        } catch (RefusedException e) {
            throw new BadInputException(
                    "EM has come to params under which the smoother cannot run; start from others, with --set, or use --method ml");
        }
        Descent.Least next = Descent.step(values, new Expectation().given(parameterPriors), unknowns);
        Arrays.setAll(curvature, i -> next.energy().curvature().getEntry(i, i));
        recordings.forEach(sweeps -> sweeps.along()
                .get(0)
                .adopt(sweeps.smoothed().values(), sweeps.track().about()));
        return next.values();
    }

    /** Extrapolation is in the logarithms of the scales. */
    private RealVector place(double[] values) {
        return new ArrayRealVector(IntStream.range(0, values.length)
                .mapToDouble(i -> unknowns.get(i).isScale() ? StrictMath.log(values[i]) : values[i])
                .toArray());
    }

    private double[] values(RealVector place) {
        return IntStream.range(0, start.length)
                .mapToDouble(i -> unknowns.get(i)
                        .clamped(unknowns.get(i).isScale() ? StrictMath.exp(place.getEntry(i)) : place.getEntry(i)))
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
                for (Sweeps sweeps : recordings) {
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
                                                                sweeps.backSteps()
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
            return sum.energy();
        }

        @Override
        public double value(double[] values) {
            return at(values).value();
        }
    }
}
