package sigmaforge.hil.benchmarks;

import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The time of one prediction and one update. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(1)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 5, time = 500, timeUnit = TimeUnit.MILLISECONDS)
public class StepBenchmark {
    /** A {@linkplain BenchmarkCase#named model}, and after a colon a {@linkplain BenchmarkedFilter#named filter}. */
    @Param({
        "lorenz3:cqkf+sqrt",
        "lorenz3:ejml-cqkf+sqrt",
        "lorenz3:hipparchus-unscented",
        "turn5:ekf",
        "turn5:ejml-ekf",
        "turn5:hipparchus-extended",
        "turn5:ckf",
        "turn5:ejml-ckf",
        "turn5:hipparchus-unscented",
        "turn5:cqkf+sqrt",
        "turn5:ejml-cqkf+sqrt",
        "turn5:ghf",
        "turn5:ejml-ghf",
        "turn5:particle",
        "ins15:ekf",
        "ins15:ejml-ekf",
        "ins15:hipparchus-extended",
        "ins15:ckf",
        "ins15:ejml-ckf",
        "ins15:hipparchus-unscented",
        "insq:ekf",
        "insq:ejml-ekf",
        "insq:hipparchus-extended",
        "insq:ckf",
        "insq:ejml-ckf",
        "dense24:ekf",
        "dense24:ejml-ekf",
        "dense24:hipparchus-extended",
        "dense24:ckf",
        "dense24:ejml-ckf",
        "dense24:hipparchus-unscented"
    })
    public String filter = "";

    private BenchmarkedFilter timed = () -> new double[0];

    @Setup
    public void prepare() {
        int colon = filter.indexOf(':');
        timed = BenchmarkedFilter.named(filter.substring(colon + 1), BenchmarkCase.named(filter.substring(0, colon)));
    }

    @Benchmark
    @OperationsPerInvocation(BenchmarkCase.ROWS)
    public double[] step() {
        return timed.pass();
    }
}
