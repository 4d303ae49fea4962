package sigmaforge.hil.benchmarks;

import java.util.List;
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
import sigmaforge.modeldsl.ModelReader;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;

/** The time that one particle takes through one prediction and one update, on a pendulum. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(1)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 4, time = 1)
public class ParticleBenchmark {
    /** Particles times filter steps in one invocation, which is the same for every count. */
    private static final int PARTICLE_STEPS = 1_000_000;

    private static final Model PENDULUM =
            ModelReader.read("pendulum.ssm", """
            model Pendulum
            state angle = 0 sd 0.3
            state rate = 0 sd 0.3
            step every 0.01 {
              next angle = angle + rate * dt   psd 1e-4
              next rate = rate - 9.81 * sin(angle) * dt   psd 0.01
            }
            sensor camera { y = sin(angle)   var 0.1 }
            """, List.of()).model();

    /** A divisor of a million. */
    @Param({"1000", "10000", "100000"})
    public int count = 1000;

    private Runnable steps = () -> {};

    /** It resamples at every step, so that each count does the same work. */
    @Setup
    public void prepare() {
        String recipe = "particle(count=" + count + ", threshold=1)";
        Estimator filter = SigmaforgeFilter.compile(PENDULUM, recipe).newInstance();
        double[] reading = {0};
        steps = () -> {
            for (int done = 0; done < PARTICLE_STEPS; done += count) {
                if (filter.predict(0.01) != Status.OK || filter.update(0, reading, 0) != Status.OK) {
                    throw new IllegalStateException("the filter refused a call");
                }
            }
        };
    }

    @Benchmark
    @OperationsPerInvocation(PARTICLE_STEPS)
    public void particleStep() {
        steps.run();
    }
}
