package sigmaforge.hil.benchmarks;

import java.util.Locale;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Models with no sparsity to exploit: every state enters every equation and every channel nonlinearly. */
final class DenseModel {
    private DenseModel() {}

    /** One for every four states, rounded up. */
    static int channels(int states) {
        return (states + 3) / 4;
    }

    static String text(int states) {
        Random random = new Random(states);
        int channels = channels(states);
        return """
                model Dense%1$d
                const coupling : matrix(%1$d, %1$d) = %2$s
                state x : vector(%1$d) = %3$s sd 0.2
                step {
                  let mixed = coupling * x
                  next x = x + dt * (%4$s - 0.5 * x)   psd 0.02
                }
                sensor bank {
                %5$s}
                scenario drift {
                  duration 100 [s]
                  every 0.1 [s]
                }
                """.formatted(
                        states,
                        list(states, row -> vector(states, random)),
                        vector(states, random),
                        list(states, i -> "sin(mixed[" + i + "] + 0.3)"),
                        IntStream.range(0, channels)
                                .mapToObj(i -> """
                                          let seen%1$d = dot(%2$s, x)
                                          y%1$d = seen%1$d + 0.1 * seen%1$d^3   sd 0.1
                                        """.formatted(i, vector(states, random)))
                                .collect(Collectors.joining()));
    }

    private static String vector(int size, Random random) {
        return list(size, i -> String.format(Locale.ROOT, "%.6f", random.nextGaussian() / Math.sqrt(size)));
    }

    private static String list(int size, IntFunction<String> entry) {
        return IntStream.range(0, size).mapToObj(entry).collect(Collectors.joining(", ", "[", "]"));
    }
}
