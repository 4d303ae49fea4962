package sigmaforge.workbench.tune.objective;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sigmaforge.codegen.JavaSource;
import sigmaforge.codegen.algorithm.filter.Design;
import sigmaforge.codegen.offline.gradient.ScoredEstimator;
import sigmaforge.codegen.offline.gradient.ScoredGenerator;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.runtime.Estimator;
import sigmaforge.targets.host.compile.Compilation;
import sigmaforge.workbench.parallel.WorkerPool;
import sigmaforge.workbench.rows.Row;
import sigmaforge.workbench.rows.RowLayout;

/**
 * The negative log-likelihood of recordings under a generated filter (Särkkä and Svensson 2023, section 16.3). One filter runs for each
 * unknown, and carries the derivative of its recursion in it.
 */
public final class FilterObjective implements Objective {
    /** A gate that rejects more than this share of the readings is not finding outliers: its filter is lost. */
    private static final double MAX_OUTLIERS = 1.0 / 3;

    /** Fewer rows are not worth handing to another core. */
    private static final int PARALLEL_ROWS = 100;

    /** What became of each sensor's readings when they were last gated. */
    public record Survey(Gates gates, List<Long> counted, List<Long> gated, long refusals) {
        /** The share of a sensor's readings that its gate rejected; NaN if it has none. */
        public double gatedShare(int sensor) {
            return (double) gated.get(sensor) / (gated.get(sensor) + counted.get(sensor));
        }
    }

    private final Model model;
    private final Design design;
    private final List<TunedParam> unknowns;
    private final List<Recording> recordings;
    private final Fit fit;
    private final List<ScoredRun> passes;
    private final double[] initial;
    private final long rows;
    private Survey survey;
    private List<ReadingDensity> densities = List.of();
    private Optional<Random> seeds = Optional.empty();

    /** Generates and compiles the filter. Without derivatives it is faster, and gives only values. */
    public FilterObjective(
            Design design, List<TunedParam> unknowns, List<Recording> recordings, Fit fit, boolean derivatives) {
        RowLayout layout = recordings.get(0).layout();
        this.model = layout.model();
        this.design = design;
        this.unknowns = unknowns;
        this.recordings = recordings;
        this.fit = fit;
        JavaSource source = new ScoredGenerator(model, design)
                .generate(
                        derivatives ? unknowns.stream().map(TunedParam::index).collect(Collectors.toSet()) : Set.of(),
                        switch (fit) {
                            case READINGS -> ScoredGenerator.Comparison.NONE;
                            case ERROR -> ScoredGenerator.Comparison.ERROR;
                            case TRUTH -> ScoredGenerator.Comparison.DENSITY;
                        });
        Compilation compilation = Compilation.of(List.of(source), ScoredEstimator.class);
        passes = Stream.generate(() -> new ScoredRun(layout, compilation.newInstance(source, ScoredEstimator.class)))
                .limit(derivatives ? unknowns.size() : 1)
                .toList();
        initial = TunedParam.all(model).stream().mapToDouble(TunedParam::start).toArray();
        rows = recordings.stream()
                .mapToLong(recording -> recording.rows().size())
                .sum();
        survey = surveyed(unknowns.stream().mapToDouble(TunedParam::searchStart).toArray());
        adopt(survey);
    }

    /** From now on, a particle filter draws other numbers for each value. */
    public void drawFrom(Random random) {
        seeds = Optional.of(random);
    }

    public Survey survey() {
        return survey;
    }

    /** Gates the readings again at these values, and says whether that changed which are rejected. */
    public boolean regate(double[] values) {
        Survey before = survey;
        adopt(surveyed(values));
        return !before.gates().equals(survey.gates());
    }

    private void adopt(Survey next) {
        survey = next;
        densities = IntStream.range(0, model.sensors().size())
                .mapToObj(sensor -> new ReadingDensity(
                        model.sensors().get(sensor),
                        design,
                        !next.gates().open().get(sensor)))
                .toList();
    }

    private Survey surveyed(double[] values) {
        BitSet open = new BitSet();
        while (true) {
            Survey found = surveyed(values, open);
            int[] lost = IntStream.range(0, model.sensors().size())
                    .filter(sensor -> found.gatedShare(sensor) > MAX_OUTLIERS)
                    .toArray();
            if (lost.length == 0) {
                return found;
            }
            Arrays.stream(lost).forEach(open::set);
        }
    }

    private Survey surveyed(double[] values, BitSet open) {
        int sensors = model.sensors().size();
        long[] counted = new long[sensors];
        long[] gated = new long[sensors];
        List<BitSet> rejected = new ArrayList<>();
        List<BitSet> skipped = new ArrayList<>();
        ScoredRun pass = passes.get(0);
        pass.clear();
        for (Recording recording : recordings) {
            BitSet own = new BitSet();
            BitSet ownSkipped = new BitSet();
            pass.start(params(values), -1);
            int reading = 0;
            for (int i = 0; i < recording.rows().size(); i++) {
                Row row = pass.read(recording, i);
                pass.apply(
                        row,
                        sensor -> open.get(sensor)
                                ? ScoredEstimator.Verdict.ACCEPT
                                : ScoredEstimator.Verdict.ASK_THE_GATE,
                        sensor -> ScoredEstimator.Verdict.ASK_THE_GATE);
                for (int sensor = 0; sensor < sensors; sensor++) {
                    ownSkipped.set(reading, pass.wasSkipped(sensor));
                    own.set(reading++, pass.wasGated(sensor));
                    gated[sensor] += pass.wasGated(sensor) ? 1 : 0;
                    counted[sensor] += pass.counts(sensor) ? 1 : 0;
                }
            }
            rejected.add(own);
            skipped.add(ownSkipped);
        }
        return new Survey(
                new Gates(rejected, skipped, open),
                Arrays.stream(counted).boxed().toList(),
                Arrays.stream(gated).boxed().toList(),
                pass.refusals());
    }

    /** The filter at its prior under these values, with its own gates. It holds until this objective is used again. */
    public Estimator filter(double[] values) {
        ScoredEstimator filter = passes.get(0).filter();
        for (int sensor = 0; sensor < filter.sensorCount(); sensor++) {
            filter.overrule(sensor, ScoredEstimator.Verdict.ASK_THE_GATE);
            filter.overruleCondition(sensor, ScoredEstimator.Verdict.ASK_THE_GATE);
        }
        filter.restart(params(values), -1);
        return filter;
    }

    /** All the model's params, with these values for the unknowns. */
    public double[] params(double[] values) {
        double[] params = initial.clone();
        for (int i = 0; i < values.length; i++) {
            TunedParam unknown = unknowns.get(i);
            params[unknown.index()] = values[i];
            params[unknown.index() - unknown.component() + unknown.mirror()] = values[i];
        }
        return params;
    }

    @Override
    public double value(double[] values) {
        double value = run(passes.subList(0, 1), values, new double[Variable.errorSize(model.stateVariables())])
                .value();
        return Double.isFinite(value) ? value : Double.POSITIVE_INFINITY;
    }

    @Override
    public ObjectiveValue at(double[] values) {
        boolean runs = fit != Fit.ERROR || Double.isFinite(value(values));
        return runs ? run(passes, values, passes.get(0).errorWeights()) : ObjectiveValue.infinite(values.length);
    }

    /** It is infinite where the filter refuses more calls than in the survey, as it then has fewer readings to explain. */
    private ObjectiveValue run(List<ScoredRun> running, double[] values, double[] weights) {
        Terms.Sum sum = new Terms.Sum(running.size());
        int stretch = Terms.Sum.stretch(rows);
        WorkerPool pool = stretch < PARALLEL_ROWS ? new WorkerPool(1) : WorkerPool.ofAllCores();
        running.forEach(ScoredRun::clear);
        long done = 0;
        for (int recording = 0; recording < recordings.size(); recording++) {
            for (int i = 0; i < running.size(); i++) {
                ScoredRun pass = running.get(i);
                if (!pass.start(params(values), unknowns.get(i).index())) {
                    return ObjectiveValue.infinite(values.length);
                }
                seeds.ifPresent(random -> pass.filter().reseed(random.nextInt()));
            }
            int length = recordings.get(recording).rows().size();
            for (int first = 0; first < length; first += stretch) {
                Span span = new Span(recording, first, Math.min(length, first + stretch));
                pool.forEach(running.size(), (i, worker) -> advance(running.get(i), span, weights));
                sum.take(running.stream().map(ScoredRun::terms).toList(), (double) (done + first) / rows);
                if (running.get(0).refusals() > survey.refusals()) {
                    return ObjectiveValue.infinite(values.length);
                }
            }
            done += length;
        }
        ObjectiveValue cost = sum.total();
        return fit == Fit.ERROR ? cost.withValue(running.get(0).errorObjective()) : cost;
    }

    private record Span(int recording, int from, int to) {}

    private void advance(ScoredRun pass, Span span, double[] weights) {
        for (int i = span.from(); i < span.to(); i++) {
            Row row = pass.read(recordings.get(span.recording()), i);
            int first = i * densities.size();
            pass.apply(
                    row,
                    sensor -> survey.gates().verdict(span.recording(), first + sensor),
                    sensor -> survey.gates().admission(span.recording(), first + sensor));
            switch (fit) {
                case READINGS -> pass.scoreReadings(row, densities);
                case ERROR -> pass.scoreError(row, weights);
                case TRUTH -> pass.scoreTruth(row);
            }
        }
    }
}
