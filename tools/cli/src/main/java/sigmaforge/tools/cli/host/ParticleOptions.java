package sigmaforge.tools.cli.host;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import sigmaforge.workbench.smooth.particle.ParticleSmoother;

/** How {@code smooth} makes the backward pass of a particle, ensemble or discrete filter. */
final class ParticleOptions {
    private static final int DEFAULT_PATHS = 100;
    private static final int MAX_PATHS = 1_000_000;

    @Option(
            names = "--method",
            paramLabel = "NAME",
            description = "For particle, enkf and hmm: backward, rejection, reweighting or viterbi.")
    ParticleSmoother.@Nullable Method method;

    @Option(names = "--paths", paramLabel = "N", description = "How many paths to draw from particles. By default 100.")
    @Nullable
    Integer paths;

    @Option(names = "--seed", paramLabel = "N", description = "The same seed gives the same paths. By default 1.")
    long seed = 1;

    boolean given() {
        return method != null || paths != null;
    }

    ParticleSmoother.Options of(int threads) {
        int count = paths == null ? DEFAULT_PATHS : paths;
        Usage.require(count >= 1 && count <= MAX_PATHS, "--paths must be from 1 to " + MAX_PATHS);
        return new ParticleSmoother.Options(Optional.ofNullable(method), count, seed, threads);
    }
}
