package sigmaforge.codegen.offline.gradient;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import sigmaforge.codegen.algebra.Ldl;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Pivoting;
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
 * <p>The covariance is P* + κ P∞, with κ → ∞ and P∞ = I at the start. Channels are taken one at a time. One that raises the
 * rank of the information is spent on determining the state, and has the density 1 / √F∞, where F∞ = h P∞ hᵀ. Any other
 * has its ordinary Gaussian, however many states are still undetermined. The filter's information gives P*, so this
 * modifier keeps only a factor of P∞.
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
        int n = context.states().errorSize();
        Ldl noise = update.sensor().residual().columns().triangularised();
        Matrix equations = update.sensor()
                .jacobian()
                .beside(update.innovation())
                .transposed()
                .overTransposed(noise.lower());
        Matrix root = context.form().triangle().load(tape, Memory.UNCERTAINTY.from(0), n);
        Knowledge knowledge =
                new Knowledge(Pivoting.triangularised(root.above(Matrix.zero(tape, 1, n))), diffuseFactor(context));
        List<Expr> terms = new ArrayList<>();
        for (int i = 0; i < equations.columns(); i++) {
            knowledge =
                    knowledge.after(equations.columns(i, i + 1), noise.pivots().get(i), terms);
        }
        Model model = context.model();
        int sensor = model.sensors().indexOf(update.reading().sensor());
        update.effects()
                .always()
                .addAll(Scoring.TERMS.from(Scoring.start(model, sensor)).stores(terms));
        Matrix transport = context.states()
                .transport(Matrix.vector(tape, update.correction().meanCorrection()));
        update.effects().ifAccepted().addAll(stores(context, transport.times(knowledge.diffuse())));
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

    /**
     * What is known of the state's error δ between two channels. With the information as L D Lᵀ, the components of Lᵀ δ are
     * independent, and undetermined where D is 0.
     *
     * @param equations that information, and under L a row that holds the mean of Lᵀ δ
     * @param diffuse a factor of P∞
     */
    private record Knowledge(Ldl equations, Matrix diffuse) {
        /**
         * Takes in a channel, and appends its two terms.
         *
         * @param channel a column: its row h of the Jacobian, and then its innovation
         */
        Knowledge after(Matrix channel, Expr noise, List<Expr> terms) {
            Graph graph = noise.graph();
            int n = diffuse.rows();
            Ldl next = Pivoting.triangularised(equations
                    .factor()
                    .columns(0, n)
                    .beside(channel.times(noise.sqrt().reciprocal())));
            // The filter decides its rank by this same rule, so the two agree on what is determined.
            Expr isSpent = rank(next).minus(rank(equations)).greaterThan(0);

            List<Expr> decorrelated = equations.decorrelated(channel).column(0);
            Expr variance = noise.plus(graph.dot(
                    decorrelated.subList(0, n).stream().map(Expr::squared).toList(),
                    equations.inversePivots().subList(0, n)));
            Matrix seen = channel.block(0, 0, n, 1).transposed().times(diffuse);
            Expr diffuseVariance = graph.dot(seen.row(0), seen.row(0));
            Expr isDiffuse = isSpent.and(diffuseVariance.greaterThan(Double.MIN_NORMAL));

            // The caller adds log(2π) / 2 for every channel, which a flat density lacks.
            Expr flat = isDiffuse.select(diffuseVariance, graph.one()).times(1 / (2 * Math.PI));
            terms.add(isSpent.select(
                    graph.zero(), decorrelated.get(n).times(variance.sqrt().reciprocal())));
            terms.add(isSpent.select(flat, variance).apply(Op.LOG).times(0.5));

            Matrix share = seen.times(isDiffuse.select(diffuseVariance.reciprocal(), graph.zero()));
            Matrix rest = diffuse.minus(diffuse.times(seen.transposed()).times(share));
            return new Knowledge(next, undeterminedPart(rest, next.block(0, n)));
        }

        private Expr rank(Ldl information) {
            return diffuse.tape().graph().sum(determined(information.block(0, diffuse.rows())));
        }

        /** 1 for each pivot above zero, and otherwise 0. */
        private static List<Expr> determined(Ldl information) {
            Graph graph = information.lower().tape().graph();
            return information.pivots().stream()
                    .map(pivot -> pivot.greaterThan(Double.MIN_NORMAL).select(graph.one(), graph.zero()))
                    .toList();
        }

        /** Clears the rounding that is left along what is determined, which would outlast an undetermined state that decays. */
        private static Matrix undeterminedPart(Matrix factor, Ldl information) {
            List<Expr> undetermined = determined(information).stream()
                    .map(flag -> flag.negated().plus(1))
                    .toList();
            return Matrix.identity(factor.tape(), factor.rows())
                    .overTransposed(information.lower())
                    .timesDiagonal(undetermined)
                    .times(information.lower().transposed().times(factor));
        }
    }
}
