package sigmaforge.hil.benchmarks;

import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import sigmaforge.codegen.GeneratedFilter;
import sigmaforge.modeldsl.ModelReader;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.targets.host.compile.CompiledFilter;

/** One line of the scaling table: a recipe on a dense model, generated in a cold JVM and then timed beside EJML. */
final class ScalingCase {
    static final String HEADINGS =
            "recipe        n   m    ours ns    EJML ns  EJML/ours  ns/n^3  operations  functions  ns/op  build s";

    /** Twice what the JIT needs at the thresholds that {@link Scaling} sets. */
    private static final int WARM_STEPS = 500;

    private static final long WARM_NANOSECONDS = 300_000_000;
    private static final long SLICE_NANOSECONDS = 80_000_000;
    private static final int SLICES = 5;

    private ScalingCase() {}

    /** The arguments are the number of states and the recipe. */
    public static void main(String[] arguments) {
        int states = Integer.parseInt(arguments[0]);
        String recipe = arguments[1];
        String text = DenseModel.text(states);
        long start = System.nanoTime();
        Model model = ModelReader.read("dense.ssm", text, List.of()).model();
        CompiledFilter filter = SigmaforgeFilter.compile(model, recipe);
        double buildSeconds = (System.nanoTime() - start) / 1e9;

        // Few enough rows that a pass fits in one timed slice, and enough that its reset does not count.
        int rows = Math.min(BenchmarkCase.ROWS, Math.max(10, 100_000 / (states * states)));
        BenchmarkCase benchmark = BenchmarkCase.of(model, rows);
        BenchmarkedFilter generated = new SigmaforgeFilter(filter, benchmark);
        BenchmarkedFilter ejml = BenchmarkedFilter.named("ejml-" + recipe, benchmark);
        requireAgreement(generated.pass(), ejml.pass());
        warm(generated, rows);
        warm(ejml, rows);
        double[] generatedTimes = new double[SLICES];
        double[] ejmlTimes = new double[SLICES];
        for (int i = 0; i < SLICES; i++) {
            generatedTimes[i] = passNanoseconds(generated, SLICE_NANOSECONDS) / rows;
            ejmlTimes[i] = passNanoseconds(ejml, SLICE_NANOSECONDS) / rows;
        }

        double time = median(generatedTimes);
        List<GeneratedFilter.Cost> costs = filter.generated().costs();
        long operations =
                costs.stream().mapToLong(GeneratedFilter.Cost::arithmetic).sum();
        System.out.printf(
                Locale.ROOT,
                "%-10s %4d %3d %10.0f %10.0f %10.2f %7.3f %11d %10d %6.3f %8.1f%n",
                recipe,
                states,
                DenseModel.channels(states),
                time,
                median(ejmlTimes),
                median(ejmlTimes) / time,
                time / Math.pow(states, 3),
                operations,
                costs.stream().mapToLong(GeneratedFilter.Cost::functions).sum(),
                time / operations,
                buildSeconds);
    }

    private static void requireAgreement(double[] generated, double[] ejml) {
        if (!IntStream.range(0, generated.length).allMatch(i -> Math.abs(generated[i] - ejml[i]) < 1e-7)) {
            throw new IllegalStateException(
                    "the estimates differ: " + Arrays.toString(generated) + " and " + Arrays.toString(ejml));
        }
    }

    /** Runs until the JIT has seen enough steps, and then until its threads have nothing left to do. */
    private static void warm(BenchmarkedFilter filter, int rows) {
        for (int steps = 0; steps < WARM_STEPS; steps += rows) {
            filter.pass();
        }
        long before;
        do {
            before = otherThreadsNanoseconds();
            passNanoseconds(filter, WARM_NANOSECONDS);
        } while (otherThreadsNanoseconds() - before > WARM_NANOSECONDS / 15);
    }

    /** In this thread's CPU time, which other processes disturb less than they do the clock. */
    private static double passNanoseconds(BenchmarkedFilter filter, long atLeast) {
        long start = threadNanoseconds();
        long spent;
        int passes = 0;
        do {
            filter.pass();
            passes++;
            spent = threadNanoseconds() - start;
        } while (spent < atLeast);
        return (double) spent / passes;
    }

    private static long threadNanoseconds() {
        return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    }

    private static long otherThreadsNanoseconds() {
        return ProcessHandle.current().info().totalCpuDuration().orElseThrow().toNanos() - threadNanoseconds();
    }

    private static double median(double[] times) {
        return Arrays.stream(times).sorted().toArray()[times.length / 2];
    }
}
