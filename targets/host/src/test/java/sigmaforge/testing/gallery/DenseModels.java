package sigmaforge.testing.gallery;

import java.util.Locale;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Models with no structure to exploit, so big that the generator must use loops. */
public final class DenseModels {
    private DenseModels() {}

    /** Every state enters every equation nonlinearly. */
    public static String nonlinear(int states) {
        Random random = new Random(states);
        return """
                model Dense%1$d
                const coupling : matrix(%1$d, %1$d) = %2$s
                const view : matrix(6, %1$d) = %3$s
                input drive = 0.3
                state x : vector(%1$d) = %4$s sd 0.2
                step {
                  let mixed = coupling * x
                  next x = x + dt * (%5$s - 0.5 * x)   psd 0.02
                }
                sensor bank {
                  let seen = view * x
                  y : vector(6) = %6$s   sd 0.1
                  gate 0.999
                }
                """.formatted(
                        states,
                        matrix(states, states, random),
                        matrix(6, states, random),
                        vector(states, random),
                        list(states, i -> "sin(mixed[" + i + "] + drive)"),
                        list(6, i -> "seen[" + i + "] + 0.2 * seen[" + i + "]^2"));
    }

    /** A dense core with the features that small models have: all kinds of state and noise, a gate and a history. */
    public static String mixed() {
        Random random = new Random(1);
        return """
                model Mixed
                const coupling : matrix(18, 18) = %s
                const view : matrix(3, 18) = %s
                param spread = 0.1 in 0 .. 1
                input drive = 0.3
                state known = 0.5 sd 0
                state x : vector(18) = %s sd 0.2
                state heading : angle = 3.1 sd 0.1
                state attitude : quaternion = [0.5, 0.5, -0.5, 0.5] sd 0.1
                step {
                  noise gust sd spread
                  noise jitter sd 0.2
                  let mixed = coupling * x
                  next known = known
                  next x = x + dt * (%s - 0.5 * x + gust * x)   psd 0.02
                  next heading = heading + dt * (1 + mixed[0] * sin(heading))   psd 1e-3
                  next attitude = attitude * rotation(dt * [mixed[1], known + jitter, cos(heading)])   psd 1e-3
                }
                sensor bank {
                  noise scale sd 0.05
                  let seen = view * x
                  y : vector(3) = seen * exp(scale) + rotate(attitude, [0, 0, 1])   sd spread
                  course : angle = heading + sin(seen[0])   sd 0.1
                  gate 0.999 recover after 3
                  late up to 0.5 [s]
                }
                sensor tracker {
                  pose : quaternion = attitude * rotation(0.1 * view * x)   sd 0.1
                  sum = dot(x, %s)   sd 0.1
                }
                """.formatted(
                        matrix(18, 18, random),
                        matrix(3, 18, random),
                        vector(18, random),
                        list(18, i -> "tanh(mixed[" + i + "] + drive)"),
                        vector(18, random));
    }

    public static String list(int size, IntFunction<String> entry) {
        return IntStream.range(0, size).mapToObj(entry).collect(Collectors.joining(", ", "[", "]"));
    }

    private static String matrix(int rows, int columns, Random random) {
        return list(rows, row -> vector(columns, random));
    }

    private static String vector(int size, Random random) {
        return list(size, i -> String.format(Locale.ROOT, "%.6f", random.nextGaussian() / Math.sqrt(size)));
    }
}
