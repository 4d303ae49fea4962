package sigmaforge.tools.cli.usage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.Tag;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.targets.host.compile.CompiledFilter;
import sigmaforge.testing.Filters;
import sigmaforge.workbench.log.LogSource;
import sigmaforge.workbench.log.Mapping;
import sigmaforge.workbench.replay.Replay;
import sigmaforge.workbench.replay.TimeOrder;
import sigmaforge.workbench.rows.Row;
import sigmaforge.workbench.rows.RowSource;
import sigmaforge.workbench.rows.StoredRows;

/** What must make no difference to a filter, over random models, logs and families of recipe. */
class InputPropertiesTest {

    private static final List<String> GAUSSIAN = List.of(
            "kf", "ekf + sqrt", "ukf + augmented", "ckf + information", "ckf + fixed_lag(steps=2)", "ekf + iterated");
    private static final List<String> SAMPLED = List.of("particle(count=50)", "enkf(members=20)");
    private static final int SAMPLES = 12;

    /** A line of a log, with the time at which it arrives. Times are in milliseconds. */
    private record Line(int stamp, int arrival, String cells) {}

    @Property(tries = 4, seed = "15", shrinking = ShrinkingMode.OFF, edgeCases = EdgeCasesMode.NONE)
    void timeAndTruthChangeNothing(@ForAll long seed) {
        check(new Random(seed));
    }

    @Tag("long")
    @Property(tries = 60, seed = "16", shrinking = ShrinkingMode.OFF, edgeCases = EdgeCasesMode.NONE)
    void timeAndTruthChangeNothingInManyModels(@ForAll long seed) {
        check(new Random(seed));
    }

    /** A plain input's step is not shared out, so here only the tools must agree with the filter that flies. */
    @Property(tries = 3, seed = "17", shrinking = ShrinkingMode.OFF, edgeCases = EdgeCasesMode.NONE)
    void withPlainInputsTruthChangesNothingAndTheToolsFollowTheFilter(@ForAll long seed) {
        Random random = new Random(seed);
        String model =
                model(random).replaceAll(" averaged.*| accumulated", "").replace("= x + moved", "= x + sin(v) * moved");
        List<String> recipes = List.of(pick(random, GAUSSIAN.subList(1, GAUSSIAN.size())), pick(random, SAMPLED));
        for (CompiledFilter filter : Filters.compiled(model, recipes)) {
            for (int trial = 0; trial < 10; trial++) {
                List<Line> log = join(samples(random), scattered(random, 400, ",,%s,,"));
                List<Line> scored = join(log, scattered(random, 300, ",,,,%s"));
                String place = filter.generated().recipe() + " of\n" + model + "\n" + csv(scored);
                double[] expected = end(filter, log);
                assertThat(end(filter, scored)).as("truth under %s", place).containsExactly(expected);
                assertThat(endInTimeOrder(filter, scored))
                        .as("ordered under %s", place)
                        .containsExactly(expected, within(1e-8));
            }
        }
    }

    private static void check(Random random) {
        String model = model(random);
        List<String> recipes = List.of(pick(random, GAUSSIAN), pick(random, GAUSSIAN), pick(random, SAMPLED));
        for (CompiledFilter filter : Filters.compiled(model, recipes)) {
            for (int trial = 0; trial < 10; trial++) {
                check(filter, model, random);
            }
        }
    }

    private static void check(CompiledFilter filter, String model, Random random) {
        List<Line> base = samples(random);
        base.addAll(scattered(random, 0, ",,%s,,"));
        double[] expected = end(filter, base);
        String place = filter.generated().recipe() + " of\n" + model + "\n" + csv(base);

        assertThat(end(filter, join(base, scattered(random, 300, ",,,,%s"))))
                .as("truth under %s", place)
                .containsExactly(expected);
        if (!SAMPLED.stream().anyMatch(recipe -> filter.generated().recipe().startsWith(recipe.substring(0, 4)))) {
            List<Line> vague = join(base, scattered(random, 300, ",,,%s,"));
            assertThat(end(filter, vague))
                    .as("no information under %s\n%s", place, csv(vague))
                    .containsExactly(expected, within(1e-8));
        }
        List<Line> delayed = base.stream()
                .map(line -> line.cells().startsWith(",,")
                        ? new Line(line.stamp(), line.stamp() + random.nextInt(-200, 400), line.cells())
                        : line)
                .toList();
        assertThat(end(filter, delayed))
                .as("late under %s\n%s", place, csv(delayed))
                .containsExactly(expected, within(1e-8));
        assertThat(endInTimeOrder(filter, delayed))
                .as("ordered under %s\n%s", place, csv(delayed))
                .containsExactly(expected, within(1e-8));
    }

    /** A linear model of three states, driven by a mean, an amount and a held input, with a sensor and a vague one. */
    private static String model(Random random) {
        String head = pick(random, List.of("step", "step", "step", "step every 0.03 [s]", "step every 0.25 [s]"));
        return """
                model Random
                input rate averaged%s
                input moved accumulated
                input lean
                state x = 0 sd 1
                state v = 1 sd 0.5
                state bias = 0 sd 0.2
                %s {
                  noise jitter sd 0.7
                  next x = %s   %s
                  next v = %s   %s
                  next bias = %s   %s
                }
                sensor good {
                  seen = %s   %s
                  late up to 1 [s]
                }
                sensor vague {
                  guessed = x - v   sd 1e9
                  late up to 1 [s]
                }
                """.formatted(
                        pick(random, List.of("", " stale after 2 [s]")),
                        head,
                        pick(
                                random,
                                List.of(
                                        "x + moved",
                                        "x + (v + lean) * dt + moved",
                                        "x + v * dt + (rate + jitter) * dt^2 / 2 + moved")),
                        spread(random),
                        pick(
                                random,
                                List.of(
                                        "v + (rate + jitter - bias) * dt",
                                        "v + (rate + jitter - v - x) * dt",
                                        "v + rate * dt + jitter * moved")),
                        spread(random),
                        pick(random, List.of("bias", "0.9 * bias + 0.1", "bias * exp(-dt) + t * dt")),
                        spread(random),
                        pick(random, List.of("x", "x + bias", "v + rate + lean", "x - moved")),
                        "sd 0.8");
    }

    private static String spread(Random random) {
        return pick(random, List.of("sd 0.1", "psd 0.3", "sd 0.01 + dt", "sd 0.01 + 0.2 * abs(moved)"));
    }

    private static String pick(Random random, List<String> options) {
        return options.get(random.nextInt(options.size()));
    }

    /** The amount comes with every sample of the mean, or with every third. */
    private static List<Line> samples(Random random) {
        int stride = random.nextBoolean() ? 1 : 3;
        List<Line> lines = new ArrayList<>();
        for (int i = 0; i <= SAMPLES; i++) {
            int stamp = 100 * i + (i % SAMPLES == 0 ? 0 : 10 * random.nextInt(-3, 4));
            lines.add(new Line(
                    stamp, stamp, random.nextGaussian() + "," + (i % stride == 0 ? random.nextDouble() : "") + ",,,"));
        }
        return lines;
    }

    /** At distinct times, of which some are those of samples. */
    private static List<Line> scattered(Random random, int delay, String cells) {
        return random.ints(1, 10 * SAMPLES)
                .distinct()
                .limit(8)
                .mapToObj(i ->
                        new Line(10 * i, 10 * i + random.nextInt(delay + 1), cells.formatted(random.nextGaussian())))
                .toList();
    }

    private static List<Line> join(List<Line> first, List<Line> second) {
        List<Line> all = new ArrayList<>(first);
        all.addAll(second);
        return all;
    }

    private static String csv(List<Line> lines) {
        return lines.stream()
                .sorted(Comparator.comparingInt(Line::arrival))
                .map(line -> line.stamp() / 1000.0 + "," + line.cells() + ","
                        + (line.cells().startsWith(",") ? "" : line.stamp() % 7) + "\n")
                .collect(Collectors.joining("", "t,rate,moved,seen,guessed,true.x,lean\n", ""));
    }

    private static RowSource rows(CompiledFilter filter, List<Line> lines) {
        return LogSource.open(
                filter.generated().model(),
                List.of(Path.of("-")),
                new Mapping().option("start", "0"),
                new ByteArrayInputStream(csv(lines).getBytes(UTF_8)));
    }

    private static double[] end(CompiledFilter compiled, List<Line> lines) {
        Estimator filter = compiled.newInstance();
        try (RowSource rows = rows(compiled, lines)) {
            assertThat(Replay.run(rows, filter, List.of()).warnings())
                    .allMatch(warning -> warning.contains("fell between samples"));
        }
        assertThat(filter.count(0, Status.OK)).isEqualTo(8);
        return estimate(filter);
    }

    /** As smoothing and tuning run it. */
    private static double[] endInTimeOrder(CompiledFilter compiled, List<Line> lines) {
        try (RowSource source = rows(compiled, lines)) {
            StoredRows rows = StoredRows.read(source);
            TimeOrder order = new TimeOrder(rows, compiled::newInstance, Status.OK::equals);
            Replay replay = new Replay(rows.layout(), compiled.newInstance());
            Row row = new Row(rows.layout());
            for (int position = 0; position < rows.size(); position++) {
                order.fill(row, position);
                replay.apply(row);
                assertThat(replay.late() && !row.isTruthOnly()).isFalse();
            }
            replay.endLookahead();
            return estimate(replay.filter());
        }
    }

    private static double[] estimate(Estimator filter) {
        return DoubleStream.concat(
                        IntStream.range(0, 3).mapToDouble(filter::state),
                        IntStream.range(0, 9).mapToDouble(k -> filter.covariance(k / 3, k % 3)))
                .toArray();
    }
}
