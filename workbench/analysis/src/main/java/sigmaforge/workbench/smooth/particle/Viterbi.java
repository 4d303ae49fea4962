package sigmaforge.workbench.smooth.particle;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;

/**
 * The most probable path of discrete states (Särkkä and Svensson 2023, corollary 12.10). A path's probability is that
 * of its end times those of its {@link Ancestry}, so the search runs backwards and the path is read off forwards.
 */
final class Viterbi {
    private Viterbi() {}

    /** Hands over the path's state at each node. {@code at} gives the ancestry of a node. */
    static void path(
            ParticleHistory history,
            IntFunction<Ancestry> at,
            LoadedFunctions functions,
            ObjIntConsumer<double[]> path) {
        int last = history.size() - 1;
        ParticleSet end = history.particles(last);
        int count = end.size();
        int[][] successors = new int[last][];
        double[] best = end.weights();
        for (int node = last - 1; node >= 0; node--) {
            Ancestry ancestry = at.apply(node);
            double[] earlier = new double[count];
            successors[node] = new int[count];
            for (int next = 0; next < count; next++) {
                double[] probabilities = best[next] > 0 ? ancestry.of(end.points()[next], functions) : new double[0];
                for (int i = 0; i < probabilities.length; i++) {
                    if (best[next] * probabilities[i] > earlier[i]) {
                        earlier[i] = best[next] * probabilities[i];
                        successors[node][i] = next;
                    }
                }
            }
            double largest = earlier[likeliest(earlier)];
            best = Arrays.stream(earlier)
                    .map(probability -> probability / largest)
                    .toArray();
        }
        for (int node = 0, value = likeliest(best); node <= last; node++) {
            path.accept(end.points()[value], node);
            value = node < last ? successors[node][value] : value;
        }
    }

    private static int likeliest(double[] probabilities) {
        return IntStream.range(0, probabilities.length)
                .reduce((one, other) -> probabilities[other] > probabilities[one] ? other : one)
                .orElseThrow();
    }
}
