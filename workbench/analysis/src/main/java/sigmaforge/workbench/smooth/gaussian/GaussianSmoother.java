package sigmaforge.workbench.smooth.gaussian;

import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import sigmaforge.codegen.offline.smoother.GeneratedSmoother;
import sigmaforge.codegen.offline.smoother.SmootherGenerator;
import sigmaforge.codegen.support.Progress;
import sigmaforge.modeldsl.diagnostics.Diagnostic;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Recipe;
import sigmaforge.runtime.Estimator;
import sigmaforge.targets.host.compile.Compilation;
import sigmaforge.workbench.rows.StoredRows;
import sigmaforge.workbench.smooth.Smoothed;
import sigmaforge.workbench.smooth.Smoother;

/** The RTS smoother of a recipe's Gaussian filter, or its iterated smoother. It is for one caller at a time. */
public final class GaussianSmoother implements Smoother {
    /**
     * How to smooth.
     *
     * @param iterations the most passes that linearise about the last one's result; 0 for the plain smoother
     * @param tolerance a pass that moves no state by more standard deviations than this is the last; 0 never is
     * @param threads more than 1 runs the passes as parallel scans
     */
    public record Options(int iterations, double tolerance, int threads) {
        public static final Options PLAIN = new Options(0, 0, 1);
    }

    private final SmootherProgram program;
    private final Options options;
    private final Estimator filter;

    private GaussianSmoother(SmootherProgram program, Options options) {
        this.program = program;
        this.options = options;
        filter = program.newFilter();
    }

    /** Generates and compiles it. */
    public static GaussianSmoother of(Model model, Recipe recipe, Options options, Progress preparation) {
        GeneratedSmoother generated =
                SmootherGenerator.generate(model, recipe, options.iterations() > 0, "smoothers", preparation);
        return all(List.of(generated), options).get(0);
    }

    /** Compiles several in one call of javac. Each needs a package of its own. */
    public static List<GaussianSmoother> all(List<GeneratedSmoother> smoothers, Options options) {
        Compilation compilation = Compilation.of(smoothers.stream()
                .flatMap(each -> Stream.of(each.filter().source(), each.routines()))
                .toList());
        return smoothers.stream()
                .map(each -> new GaussianSmoother(new SmootherProgram(each, compilation), options))
                .toList();
    }

    /** Another on the same code, at the model's own params. It can iterate only if this one was generated to. */
    public GaussianSmoother with(Options other) {
        return new GaussianSmoother(program, other);
    }

    /** What there is to say of the recipe. */
    public List<Diagnostic> warnings() {
        return program.generated().filter().warnings();
    }

    @Override
    public String recipe() {
        return program.generated().recipe();
    }

    @Override
    public Estimator filter() {
        return filter;
    }

    @Override
    public long bytes(long gap) {
        long epochs = gap == 0 ? 0 : 1;
        long numbers = epochs * (2 + program.backwardTransitionSize());
        if (options.iterations() > 0) {
            numbers = epochs * (3 + program.gaussianSize()) + IteratedSmoother.numbers(program, filter, gap);
        }
        return Double.BYTES * numbers + 3 * Integer.BYTES;
    }

    @Override
    public int passes() {
        return 1 + Math.max(1, options.iterations());
    }

    @Override
    public Smoothed smooth(StoredRows rows, LongConsumer progress) {
        if (options.iterations() == 0) {
            Trajectory trajectory = rts(rows, progress);
            progress.accept(rows.size());
            return new SmoothedRows(trajectory, options.threads(), Optional.empty());
        }
        IteratedSmoother smoother = iterated(rows, true, progress);
        Convergence convergence =
                smoother.iterate(options.iterations(), options.tolerance(), () -> progress.accept(rows.size()));
        return new SmoothedRows(smoother.trajectory(), options.threads(), Optional.of(convergence));
    }

    /** The plain smoother's result. It has a node for the prior, and one for each prediction. */
    public Trajectory rts(StoredRows rows, LongConsumer progress) {
        return RtsSmoother.smooth(program, filter, rows, options.threads(), progress);
    }

    /** Runs the filter, and returns the iterated smoother of the model as it is written, before its first pass. It ignores recoveries. */
    public IteratedSmoother iterated(StoredRows rows, LongConsumer progress) {
        return iterated(rows, false, progress);
    }

    private IteratedSmoother iterated(StoredRows rows, boolean safeguarded, LongConsumer progress) {
        if (!program.generated().iterates()) {
            throw new IllegalStateException("this smoother was generated without iterations");
        }
        return new IteratedSmoother(program, filter, rows, options.threads(), safeguarded, progress);
    }
}
