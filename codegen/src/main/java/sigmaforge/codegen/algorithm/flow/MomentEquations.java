package sigmaforge.codegen.algorithm.flow;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Scatter;
import sigmaforge.codegen.algorithm.flow.VectorField.LinearisedFlow;
import sigmaforge.codegen.algorithm.form.Uncertainty;
import sigmaforge.codegen.algorithm.moments.Moments;
import sigmaforge.codegen.algorithm.moments.Transform;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.model.Flow;
import sigmaforge.runtime.Status;

/**
 * One Runge-Kutta step of the moment equations of Särkkä (2007), for any method:
 *
 * <pre>dm/dt = E[f],    dP/dt = A P + P Aᵀ + N,    where A P = Cov[f, x] and N = E[G Q Gᵀ]</pre>
 *
 * <p>The paper integrates P or its factor, and the stages of either can cease to be a covariance. Here P is kept as Φ P₀
 * Φᵀ + W, with dΦ/dt = A Φ, and with W a sum of squares. That is of fourth order too, is a covariance at every stage,
 * allows a singular P₀, and is a step like any other to the form.
 */
public final class MomentEquations {
    /** The square of the largest |λ h| at which the Runge-Kutta method is stable, in any direction. */
    private static final double STABLE = 9;

    private final VectorField field;
    private final Uncertainty start;
    private final Expr h;
    private final Expr half;
    private final Matrix identity;
    private final List<LinearisedFlow> stages = new ArrayList<>();

    /** dΦ/dt at each stage. */
    private final List<Matrix> transitionRates = new ArrayList<>();

    private MomentEquations(VectorField field, Uncertainty start, Expr h) {
        this.field = field;
        this.start = start;
        this.h = h;
        half = h.times(0.5);
        identity = Matrix.identity(field.tape(), field.states().errorSize());
    }

    public static Substep substep(VectorField field, List<Expr> mean, Uncertainty start, Expr h) {
        MomentEquations equations = new MomentEquations(field, start, h);
        List<Expr> next = Flow.rungeKutta(field.states().variables(), mean, field.now(), h, equations::stage);
        return new Substep(next, equations.transition());
    }

    private List<Expr> stage(List<Expr> mean, Expr time) {
        int stage = stages.size();
        Expr elapsed = stage == 3 ? h : half;
        Matrix transition = stage == 0
                ? identity
                : identity.plus(transitionRates.get(stage - 1).times(elapsed));
        Transform.Factor covariance = stage == 0
                ? start
                : new Deferred(() -> start.propagated(Moments.affine(transition, noiseBefore(stage, elapsed))));
        LinearisedFlow flow = field.linearised(mean, time, covariance);
        stages.add(flow);
        transitionRates.add(flow.jacobian().times(transition));
        field.tape()
                .stage(
                        "rates",
                        "Find the rates of the mean and of its error, at stage " + (stage + 1) + " of 4.",
                        Stream.concat(flow.rate().stream(), transitionRates.get(stage).expressions().stream())
                                .toList());
        return flow.rate();
    }

    /** W at a stage. It departs from the method's own stage values by terms that cancel between the last two. */
    private Scatter noiseBefore(int stage, Expr elapsed) {
        Scatter.Columns density = stages.get(stage - 1).density();
        Matrix columns = density.matrix();
        for (int i = 1; i < stage; i++) {
            columns = density.matrix().plus(jacobian(i).times(columns).times(half));
        }
        return weighted(columns, density, elapsed);
    }

    /** Φ by the Runge-Kutta weights, and W = ∫ Φ(h, s) N(s) Φ(h, s)ᵀ ds by Simpson's rule. */
    private Moments transition() {
        requireStable(jacobian(0));
        requireStable(jacobian(3));
        Expr sixth = h.times(1.0 / 6);
        Matrix middle = transitionRates.get(1).plus(transitionRates.get(2));
        Matrix transition = identity.plus(transitionRates
                        .get(0)
                        .plus(transitionRates.get(3))
                        .plus(middle)
                        .plus(middle)
                        .times(sixth))
                .named("transition");
        Scatter.Columns first = stages.get(0).density();
        Scatter.Columns last = stages.get(3).density();
        Scatter noise =
                weighted(transition.times(first.matrix()), first, sixth).plus(weighted(last.matrix(), last, sixth));
        List<LinearisedFlow> halfway = stages.subList(1, stages.get(1).constantDensity() ? 2 : 3);
        for (LinearisedFlow flow : halfway) {
            Scatter.Columns density = flow.density();
            noise = noise.plus(weighted(fromHalfway(density.matrix()), density, sixth.times(4.0 / halfway.size())));
        }
        return Moments.affine(transition.stage("transition", "Sum the stages into the transition matrix."), noise);
    }

    /** Φ(h, h / 2) times these columns, by Kutta's third-order method on the parabola through the stages' Jacobians. */
    private Matrix fromHalfway(Matrix columns) {
        Graph graph = h.graph();
        Matrix middle = jacobian(1).plus(jacobian(2)).times(graph.constant(0.5));
        Matrix later = middle.times(graph.constant(0.75))
                .plus(jacobian(3).times(graph.constant(0.375)))
                .minus(jacobian(0).times(graph.constant(0.125)));
        Matrix k1 = middle.times(columns);
        Matrix k2 = later.times(columns.plus(k1.times(half.times(0.5))));
        Matrix k3 = jacobian(3).times(columns.plus(k2.times(h)).minus(k1.times(half)));
        return columns.plus(k1.plus(k3).plus(k2.times(graph.constant(4))).times(half.times(1.0 / 6)));
    }

    /** The trace of A² is the sum of λ², in any units. Past this bound some λ is surely too fast for the substep. */
    private void requireStable(Matrix jacobian) {
        Graph graph = h.graph();
        List<Expr> diagonal = IntStream.range(0, jacobian.rows())
                .mapToObj(i -> graph.dot(jacobian.row(i), jacobian.column(i)))
                .filter(entry -> !entry.isZero())
                .toList();
        Expr speed = graph.sum(diagonal).abs().times(h.squared());
        Expr unstable = speed.greaterThan(STABLE * diagonal.size()).and(speed.lessThan(Double.MAX_VALUE));
        field.tape().require(unstable.not(), Status.STEP_TOO_LONG);
    }

    private Matrix jacobian(int stage) {
        return stages.get(stage).jacobian();
    }

    static Scatter.Columns weighted(Matrix columns, Scatter.Columns density, Expr time) {
        return new Scatter.Columns(
                columns, density.weights().stream().map(time::times).toList());
    }

    /** A stage's covariance, which is not computed for a method that does not look at it. */
    private static final class Deferred implements Transform.Factor {
        private final Supplier<Uncertainty> source;
        private Optional<Uncertainty> known = Optional.empty();

        Deferred(Supplier<Uncertainty> source) {
            this.source = source;
        }

        @Override
        public Matrix leadingColumns(int count) {
            return get().leadingColumns(count);
        }

        @Override
        public Matrix covariance() {
            return get().covariance();
        }

        private Uncertainty get() {
            known = Optional.of(known.orElseGet(source));
            return known.get();
        }
    }
}
