package sigmaforge.hil.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openjdk.jmh.annotations.Param;

/** A comparison is fair only if both sides compute the same thing, and do so again on every pass. */
class BenchmarkedFilterTest {
    private static final Map<String, BenchmarkCase> CASES = new HashMap<>();
    private static final Map<String, double[]> FINAL_STATES = new HashMap<>();

    /** Those that JMH times, and rules with a negative weight and with points that are not symmetric. */
    static Stream<String> libraryFilters() throws NoSuchFieldException {
        String[] timed = StepBenchmark.class
                .getField("filter")
                .getAnnotation(Param.class)
                .value();
        return Stream.concat(
                Arrays.stream(timed).filter(name -> name.matches(".*:(ejml|hipparchus)-.*")),
                Stream.of("dense6:ejml-sghf", "dense6:ejml-sghf+sqrt", "dense6:ejml-lattice+sqrt"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "turn5:ejml-ekf",
                "turn5:ejml-ckf",
                "turn5:ejml-cqkf+sqrt",
                "turn5:hipparchus-extended",
                "turn5:hipparchus-unscented"
            })
    void eachKindOfLibraryFilterEndsInTheGeneratedFiltersState(String modelAndFilter) {
        assertSameFinalState(modelAndFilter);
    }

    @Tag("long")
    @ParameterizedTest
    @MethodSource("libraryFilters")
    void everyTimedLibraryFilterEndsInTheGeneratedFiltersState(String modelAndFilter) {
        assertSameFinalState(modelAndFilter);
    }

    private static void assertSameFinalState(String modelAndFilter) {
        String model = modelAndFilter.substring(0, modelAndFilter.indexOf(':'));
        String name = modelAndFilter.substring(model.length() + 1);
        BenchmarkCase benchmark = CASES.computeIfAbsent(model, BenchmarkCase::named);
        String recipe = name.replace("hipparchus-extended", "ekf")
                .replace("hipparchus-unscented", "ckf")
                .replace("ejml-", "");
        double[] finalState = FINAL_STATES.computeIfAbsent(
                model + recipe, key -> repeatableFinalState(BenchmarkedFilter.named(recipe, benchmark)));

        BenchmarkedFilter filter = BenchmarkedFilter.named(name, benchmark);
        assertThat(repeatableFinalState(filter)).containsExactly(finalState, within(1e-7));
        if (filter instanceof EjmlFilter) {
            assertThat(bytesAllocatedInAPass(filter)).isZero();
        }
    }

    private static double[] repeatableFinalState(BenchmarkedFilter filter) {
        double[] finalState = filter.pass().clone();
        assertThat(filter.pass()).isEqualTo(finalState);
        return finalState;
    }

    /** The fewest of three, since the JIT allocates a little when it first compiles a class. */
    private static long bytesAllocatedInAPass(BenchmarkedFilter filter) {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long fewest = Long.MAX_VALUE;
        for (int i = 0; i < 3 && fewest > 0; i++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            filter.pass();
            fewest = Math.min(fewest, threads.getCurrentThreadAllocatedBytes() - before);
        }
        return fewest;
    }
}
