package sigmaforge.workbench.smooth.particle;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import sigmaforge.codegen.GeneratedFilter;
import sigmaforge.codegen.algorithm.particle.BackwardKernel;
import sigmaforge.codegen.algorithm.particle.BackwardKernel.Kind;
import sigmaforge.codegen.offline.density.ParticleFunctions;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Recipe;
import sigmaforge.runtime.Estimator;
import sigmaforge.targets.host.compile.Compilation;
import sigmaforge.targets.host.compile.CompiledFilter;
import sigmaforge.targets.host.files.Numbers;
import sigmaforge.workbench.rows.Heap;
import sigmaforge.workbench.rows.RowSource;
import sigmaforge.workbench.rows.StoredRows;
import sigmaforge.workbench.smooth.Smoothed;
import sigmaforge.workbench.smooth.Smoother;

/** The smoother of a particle, ensemble or discrete filter. It is for one caller at a time. */
public final class ParticleSmoother implements Smoother {
    /** How the backward pass works. */
    public enum Method {
        BACKWARD,
        REJECTION,
        REWEIGHTING,
        VITERBI
    }

    /**
     * How to smooth.
     *
     * @param method by default the fastest that suits the filter
     * @param paths how many a backward simulation draws
     */
    public record Options(Optional<Method> method, int paths, long seed, int threads) {}

    /** An effective sample size below this gives no usable covariance. */
    private static final double MIN_SAMPLE_SIZE = 5;

    /** The headers of a node's arrays, and its places in their lists. */
    private static final int BYTES_PER_NODE = 96;

    private final Model model;
    private final GeneratedFilter generated;
    private final ParticleFunctions functions;
    private final BackwardKernel.Shape shape;
    private final Options options;
    private final Method method;
    private final Compilation compilation;
    private final Estimator filter;

    /**
     * Compiles the smoother of a filter that was generated from this recipe.
     *
     * @throws BadInputException if the filter has no particles, or the method does not suit it
     */
    public ParticleSmoother(GeneratedFilter generated, Recipe recipe, Options options) {
        this.model = generated.model();
        this.generated = generated;
        this.options = options;
        functions = ParticleFunctions.generate(model, recipe)
                .orElseThrow(() -> new BadInputException(
                        generated.recipe() + " has no smoother; choose another with --filter, such as 'ckf + sqrt'"));
        shape = functions.shape();
        method = options.method().orElse(defaultMethod());
        requireSuitableMethod();
        compilation = Compilation.of(Stream.concat(Stream.of(generated.source()), functions.sources().stream())
                .toList());
        filter = new CompiledFilter(generated, compilation).newInstance();
    }

    private Method defaultMethod() {
        if (shape.kind() == Kind.DISCRETE) {
            return Method.REWEIGHTING;
        }
        return functions.hasPeak() && !functions.isSingular() ? Method.REJECTION : Method.BACKWARD;
    }

    private void requireSuitableMethod() {
        if (method == Method.VITERBI && shape.kind() != Kind.DISCRETE) {
            throw new BadInputException("viterbi finds a path of discrete states, and needs the filter hmm");
        }
        if (functions.isSingular() && (options.method().isPresent() || shape.kind() == Kind.ENSEMBLE)) {
            throw new BadInputException(
                    "the step has fewer sources of noise than states, and so no density to smooth by; give"
                            + " every state noise of its own, or "
                            + (shape.kind() == Kind.ENSEMBLE
                                    ? "use a Gaussian filter"
                                    : "leave out --method to follow the particles' ancestors"));
        }
        if (method == Method.REWEIGHTING && shape.kind() == Kind.RAO_BLACKWELLISED) {
            throw new BadInputException(
                    "reweighting needs particles that are points, and these are Kalman filters; use backward");
        }
        if (method == Method.REJECTION && !functions.hasPeak()) {
            throw new BadInputException(
                    "rejection needs the peak of the step's density, which is known only for normal,"
                            + " student and uniform noise; use backward");
        }
    }

    @Override
    public String recipe() {
        return generated.recipe();
    }

    @Override
    public Estimator filter() {
        return filter;
    }

    @Override
    public long bytes(long gap) {
        return Integer.BYTES * 2L + (long) (Smoother.stepsIn(filter, Math.max(0, gap)) * bytesPerNode());
    }

    private double bytesPerNode() {
        long numbers = ParticleHistory.numbers(shape)
                + SmoothedMoments.numbers(model)
                + filter.paramSize()
                + filter.inputSize();
        return BYTES_PER_NODE + Double.BYTES * numbers + (method == Method.VITERBI ? Integer.BYTES * shape.count() : 0);
    }

    /** The filter, its snapshots and the work on one node count against the memory too. */
    @Override
    public StoredRows read(RowSource source) {
        long perParticle = functions.prepared() + 3L * shape.width() + 2L * options.threads() + 32;
        long numbers =
                2L * filter.snapshotSize() + perParticle * shape.count() + (shape.width() + 16L) * options.paths();
        AtomicLong once = new AtomicLong(generated.memoryBytes() + Double.BYTES * numbers + (long) bytesPerNode());
        return StoredRows.read(source, gap -> bytes(gap) + once.getAndSet(0), Heap.ofThisProcess());
    }

    @Override
    public int passes() {
        return 2;
    }

    @Override
    public Smoothed smooth(StoredRows rows, LongConsumer progress) {
        ParticleHistory history = new ParticleHistory(shape, filter, rows, progress);
        String line = "smoothed by " + description() + " of " + recipe() + "; statuses and NIS are the filter's";
        SmoothedMoments estimates = new SmoothedMoments(model, history);
        estimates.lines().add(line);
        List<String> warnings = estimates.warnings();
        Ancestry ancestry = new Ancestry(functions);
        SplittableRandom random = new SplittableRandom(options.seed());
        Workers workers = new Workers(options.threads(), () -> new LoadedFunctions(model, functions, compilation));
        IntFunction<Ancestry> at = node -> {
            ancestry.moveTo(withNoiseDrawn(history.particles(node), workers, random), history.step(node), workers);
            progress.accept((node + 1L) * rows.size() / history.size() - (long) node * rows.size() / history.size());
            return ancestry;
        };
        if (method == Method.VITERBI) {
            Viterbi.path(history, at, workers.own(), estimates::set);
        } else {
            BackwardPass pass = backwardPass(workers, random);
            int last = history.size() - 1;
            estimates.set(pass.start(withNoiseDrawn(history.particles(last), workers, random)), last, workers.own());
            int degenerate = 0;
            for (int node = last - 1; node >= 0; node--) {
                estimates.set(pass.back(at.apply(node)), node, workers.own());
                degenerate += pass.effectiveSampleSize() < MIN_SAMPLE_SIZE ? 1 : 0;
            }
            if (shape.kind() != Kind.DISCRETE && degenerate > last / 20) {
                warnings.add(degeneracy(degenerate, last));
            }
        }
        if (ancestry.breaks() > 0) {
            warnings.add(Numbers.count(ancestry.breaks(), "smoothed state")
                    + " could have come from no particle of the step before, as after a gate's recovery; the filter's"
                    + " weights stand there");
        }
        return estimates;
    }

    private BackwardPass backwardPass(Workers workers, SplittableRandom random) {
        return method == Method.REWEIGHTING
                ? new Reweighting(workers)
                : new BackwardSimulation(
                        workers,
                        options.paths(),
                        random,
                        method == Method.REJECTION,
                        shape.kind() == Kind.RAO_BLACKWELLISED);
    }

    /** Some variants leave a step's noise undrawn until they have seen a reading. */
    private ParticleSet withNoiseDrawn(ParticleSet particles, Workers workers, SplittableRandom random) {
        if (shape.kind() == Kind.PARTICLES) {
            Arrays.setAll(particles.points(), i -> workers.own().drawn(particles.points()[i], random));
        }
        return particles;
    }

    private String degeneracy(int degenerate, int steps) {
        return "at " + Numbers.count(degenerate) + " of " + Numbers.count(steps, "step")
                + " the result rests on fewer than " + Numbers.rounded(MIN_SAMPLE_SIZE)
                + " particles, so its covariance is too small; "
                + (functions.isSingular() ? "give every state noise of its own" : "use more particles or paths");
    }

    private String description() {
        String paths = Numbers.count(options.paths(), "path");
        String simulation = functions.isSingular()
                ? "the ancestors of " + paths + ", since the step has no density, over the particles"
                : (shape.kind() == Kind.RAO_BLACKWELLISED ? "Rao-Blackwellised " : "") + "backward simulation of "
                        + paths + (method == Method.REJECTION ? ", with rejection," : "") + " over the particles";
        return switch (method) {
            case BACKWARD, REJECTION -> simulation;
            case REWEIGHTING ->
                shape.kind() == Kind.DISCRETE ? "the exact discrete smoother" : "reweighting the particles";
            case VITERBI -> "Viterbi's most probable path";
        };
    }
}
