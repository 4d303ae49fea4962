package sigmaforge.hil.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.openjdk.jmh.annotations.Param;
import sigmaforge.testing.Tier;

/** A comparison is fair only if both sides compute the same thing, and do so again on every pass. */
class ContendersTest {
    private static final Map<String, BenchmarkCase> WORKLOADS = new HashMap<>();
    private static final Map<String, double[]> ENDS = new HashMap<>();

    /** Those of the benchmark, and rules with a negative weight and with points that are not symmetric. */
    static Stream<String> rivals() throws NoSuchFieldException {
        String[] timed = StepBenchmark.class
                .getField("filter")
                .getAnnotation(Param.class)
                .value();
        return Stream.concat(
                Arrays.stream(timed)
                        .filter(name -> name.matches(".*:(ejml|hipparchus)-.*"))
                        // The other libraries run the same code at any size, and this size takes most of the time.
                        .filter(name -> Tier.isLong() || !name.startsWith("dense24:")),
                Stream.of("dense6:ejml-sghf", "dense6:ejml-sghf+sqrt", "dense6:ejml-lattice+sqrt"));
    }

    @ParameterizedTest
    @MethodSource("rivals")
    void endsWhereTheGeneratedFilterDoes(String rival) {
        String model = rival.substring(0, rival.indexOf(':'));
        String name = rival.substring(model.length() + 1);
        BenchmarkCase workload = WORKLOADS.computeIfAbsent(model, BenchmarkCase::named);
        String recipe = name.replace("hipparchus-extended", "ekf")
                .replace("hipparchus-unscented", "ckf")
                .replace("ejml-", "");
        double[] end = ENDS.computeIfAbsent(model + recipe, key -> repeatedEnd(Contender.named(recipe, workload)));

        Contender contender = Contender.named(name, workload);
        assertThat(repeatedEnd(contender)).containsExactly(end, within(1e-7));
        if (contender instanceof EjmlFilter) {
            assertThat(bytesOfAPass(contender)).isZero();
        }
    }

    private static double[] repeatedEnd(Contender contender) {
        double[] end = contender.pass().clone();
        assertThat(contender.pass()).isEqualTo(end);
        return end;
    }

    /** The fewest of three, since the JIT allocates a little when it first compiles a class. */
    private static long bytesOfAPass(Contender contender) {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long fewest = Long.MAX_VALUE;
        for (int i = 0; i < 3 && fewest > 0; i++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            contender.pass();
            fewest = Math.min(fewest, threads.getCurrentThreadAllocatedBytes() - before);
        }
        return fewest;
    }
}
