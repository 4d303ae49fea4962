package sigmaforge.hil.benchmarks;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;

/**
 * Times a generated filter as {@code eigen/filters.hpp} times the C++ ones. {@code compare.sh} compiles this file with
 * a standalone filter, so it may use nothing of the project but {@link Estimator} and {@link Status}.
 */
public final class Stopwatch {
    private static final int MAX_PASSES = 200_000;

    private Stopwatch() {}

    /**
     * Prints the nanoseconds of a step, and then the final state. The arguments are the filter's class, a CSV file with
     * rows of time, inputs and reading, and the milliseconds to measure for. The JIT first gets three times as long.
     */
    public static void main(String[] arguments) throws IOException, ReflectiveOperationException {
        Estimator filter = Class.forName(arguments[0])
                .asSubclass(Estimator.class)
                .getConstructor()
                .newInstance();
        double[][] rows = Files.readAllLines(Path.of(arguments[1])).stream()
                .skip(1)
                .map(line -> Arrays.stream(line.split(","))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toArray(double[][]::new);
        long milliseconds = Long.parseLong(arguments[2]);

        stepNanoseconds(filter, rows, 3 * milliseconds);
        StringBuilder result = new StringBuilder().append(stepNanoseconds(filter, rows, milliseconds));
        for (int i = 0; i < filter.stateSize(); i++) {
            result.append(' ').append(filter.state(i));
        }
        requireNoAllocation(filter, rows);
        System.out.println(result);
    }

    /** The tenth percentile over passes through the log, which leaves out those that the machine disturbed. */
    private static double stepNanoseconds(Estimator filter, double[][] rows, long milliseconds) {
        double[] times = new double[MAX_PASSES];
        int passes = 0;
        long end = System.nanoTime() + milliseconds * 1_000_000;
        do {
            filter.reset();
            long start = System.nanoTime();
            pass(filter, rows);
            times[passes++] = (System.nanoTime() - start) / (double) rows.length;
        } while (System.nanoTime() < end && passes < MAX_PASSES);
        Arrays.sort(times, 0, passes);
        return times[passes / 10];
    }

    /** One pass of ten must allocate nothing. The JIT may allocate a little on this thread in the others. */
    private static void requireNoAllocation(Estimator filter, double[][] rows) {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long fewest = Long.MAX_VALUE;
        for (int i = 0; i < 10 && fewest > 0; i++) {
            filter.reset();
            long before = threads.getCurrentThreadAllocatedBytes();
            pass(filter, rows);
            fewest = Math.min(fewest, threads.getCurrentThreadAllocatedBytes() - before);
        }
        if (fewest > 0) {
            throw new IllegalStateException("a warm pass allocates " + fewest + " bytes");
        }
    }

    private static void pass(Estimator filter, double[][] rows) {
        int inputs = filter.inputSize();
        double time = 0;
        for (double[] row : rows) {
            for (int i = 0; i < inputs; i++) {
                filter.setInput(i, row[1 + i]);
            }
            if (filter.predict(row[0] - time) != Status.OK || filter.update(0, row, 1 + inputs) != Status.OK) {
                throw new IllegalStateException("the filter refused the step to t = " + row[0]);
            }
            time = row[0];
        }
    }
}
