package sigmaforge.codegen.offline.gradient;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import sigmaforge.codegen.algebra.Ldl;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Pivoting;
import sigmaforge.codegen.algebra.Scatter;
import sigmaforge.codegen.algebra.Whitening;
import sigmaforge.codegen.algorithm.filter.GaussianContext;
import sigmaforge.codegen.algorithm.filter.Modifier;
import sigmaforge.codegen.algorithm.filter.PendingUpdate;
import sigmaforge.codegen.algorithm.modifier.Scoring;
import sigmaforge.codegen.algorithm.moments.Moments;
import sigmaforge.codegen.program.Memory;
import sigmaforge.codegen.program.Region;
import sigmaforge.codegen.program.Statement;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.graph.Op;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Variable;

/**
 * {@link Scoring} for a filter with no prior: the exact diffuse likelihood, which is the density of all the readings with
 * the initial state integrated out (Durbin and Koopman 2012, sections 6.4 and 7.2.2).
 *
 * <p>The covariance is P* + κ P∞, with κ → ∞ and P∞ = I at the start. With the information as L D Lᵀ, the components of
 * Lᵀ δ are independent, and undetermined where D is 0. That gives P*, so this modifier keeps only a factor of P∞. A reading
 * that determines no further component has its ordinary Gaussian density, however many are still undetermined.
 */
record DiffuseScoring() implements Modifier.CorrectionStage, Modifier.Listener {
    /** A flag that the factor has been stored, and then the factor. */
    @Override
    public int memorySize(Model model) {
        int n = Variable.errorSize(model.stateVariables());
        return 1 + n * n;
    }

    @Override
    public void stepped(GaussianContext context, List<Expr> mean, Moments step, boolean continues) {
        stores(context, step.jacobian().times(diffuseFactor(context))).forEach(context.tape()::add);
    }

    @Override
    public void revise(PendingUpdate update) {
        GaussianContext context = update.context();
        Tape tape = context.tape();
        Graph graph = tape.graph();
        int n = context.states().errorSize();
        Moments sensor = update.sensor();
        Matrix root = context.form().triangle().load(tape, Memory.UNCERTAINTY.from(0), n);
        Matrix seen = Whitening.of(root).applied(sensor.jacobian().transposed()).transposed();
        List<Expr> ordinary = Scoring.terms(
                update.innovation(),
                Scatter.ofFactor(seen).plus(sensor.residual()).covariance());

        // These are the filter's own equations and its own rule for their rank, so the two agree on what is determined.
        Ldl noise = sensor.residual().columns().triangularised();
        Ldl equations = Pivoting.triangularised(root.above(Matrix.zero(tape, 1, n))
                .beside(sensor.jacobian()
                        .beside(update.innovation())
                        .transposed()
                        .overTransposed(noise.lower())
                        .timesDiagonal(noise.inverseRoots())));
        Ldl information = equations.block(0, n);
        List<Expr> before = root.diagonal().stream().map(Expr::squared).toList();
        List<Expr> gained = IntStream.range(0, n)
                .mapToObj(i -> isPositive(information.pivots().get(i))
                        .and(isPositive(before.get(i)).not())
                        .select(graph.one(), graph.zero()))
                .toList();
        Matrix diffuse = diffuseFactor(context);
        Matrix spent = information.lower().timesDiagonal(gained).transposed().times(diffuse);
        Ldl spentCovariance = Pivoting.triangularised(spent);

        // Bayes' rule at the posterior mean. The caller adds log(2π) / 2 for each channel, which one that is spent
        // lacks.
        Expr logDeterminant = logOfProduct(noise.pivots())
                .plus(logOfProduct(information.pivots()))
                .minus(logOfProduct(before))
                .plus(logOfProduct(spentCovariance.pivots()))
                .minus(graph.sum(gained).times(StrictMath.log(2 * Math.PI)));
        Expr determines = graph.sum(gained).greaterThan(0);
        store(update, ordinary, determines, equations.pivots().get(n), logDeterminant);

        Matrix rest = diffuse.minus(diffuse.times(spent.transposed()).times(spentCovariance.solved(spent)));
        Matrix transport = context.states()
                .transport(Matrix.vector(tape, update.correction().meanCorrection()));
        update.effects().ifAccepted().addAll(stores(context, transport.times(undeterminedPart(rest, information))));
    }

    /** A reading that determines something has only sums for its terms, which its channels share equally. */
    private static void store(
            PendingUpdate update, List<Expr> ordinary, Expr determines, Expr nis, Expr logDeterminant) {
        int channels = update.innovation().rows();
        List<Expr> shared = List.of(nis.times(1.0 / channels).sqrt(), logDeterminant.times(0.5 / channels));
        List<Expr> terms = IntStream.range(0, ordinary.size())
                .mapToObj(i -> determines.select(shared.get(i % 2), ordinary.get(i)))
                .toList();
        Model model = update.context().model();
        int sensor = model.sensors().indexOf(update.reading().sensor());
        update.effects()
                .always()
                .addAll(Scoring.TERMS.from(Scoring.start(model, sensor)).stores(terms));
    }

    private Matrix diffuseFactor(GaussianContext context) {
        Tape tape = context.tape();
        int n = context.states().errorSize();
        Region memory = context.filter().memoryOf(this);
        Expr isStored = tape.load(memory.at(0)).greaterThan(0);
        List<Expr> entries = memory.after(1).load(tape, n * n);
        Matrix initial = Matrix.identity(tape, n);
        return Matrix.of(tape, n, n, (i, j) -> isStored.select(entries.get(i * n + j), initial.get(i, j)));
    }

    private List<Statement.Store> stores(GaussianContext context, Matrix factor) {
        List<Expr> values = new ArrayList<>(List.of(context.tape().graph().one()));
        IntStream.range(0, factor.rows()).forEach(i -> values.addAll(factor.row(i)));
        return context.filter().memoryOf(this).stores(values);
    }

    /** Clears the rounding that is left along what is determined, which would outlast an undetermined state that decays. */
    private static Matrix undeterminedPart(Matrix factor, Ldl information) {
        Graph graph = factor.tape().graph();
        List<Expr> undetermined = information.pivots().stream()
                .map(pivot -> isPositive(pivot).select(graph.zero(), graph.one()))
                .toList();
        return Matrix.identity(factor.tape(), factor.rows())
                .overTransposed(information.lower())
                .timesDiagonal(undetermined)
                .times(information.lower().transposed().times(factor));
    }

    /** Of the pivots that are not 0. */
    private static Expr logOfProduct(List<Expr> pivots) {
        Graph graph = pivots.get(0).graph();
        return graph.sum(pivots.stream()
                .map(pivot -> isPositive(pivot).select(pivot, graph.one()).apply(Op.LOG))
                .toList());
    }

    private static Expr isPositive(Expr pivot) {
        return pivot.greaterThan(Double.MIN_NORMAL);
    }
}
