package sigmaforge.codegen.algorithm.filter;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;
import sigmaforge.codegen.algebra.Ldl;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Scatter;
import sigmaforge.codegen.algorithm.form.Form;
import sigmaforge.codegen.algorithm.form.Uncertainty;
import sigmaforge.codegen.algorithm.function.Bound;
import sigmaforge.codegen.algorithm.function.Manifold;
import sigmaforge.codegen.algorithm.moments.Moments;
import sigmaforge.codegen.algorithm.routine.FilterProgram;
import sigmaforge.codegen.program.Memory;
import sigmaforge.codegen.program.Routine;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.graph.Op;
import sigmaforge.runtime.Protection;
import sigmaforge.runtime.Status;

/**
 * Keeps a Gaussian within its states' bounds. It takes the mean and covariance of the density that is cut off at a bound
 * (Simon and Simon 2010), once the mean is nearer to that than one standard deviation. No truncated Gaussian has its mean
 * so near, so a second truncation changes nothing, and calls that bring no information do not wear the variance down.
 *
 * <p>After a reading, a bound is evidence, and correlated states follow. A step that runs into a bound is none: the state
 * stops there whatever drives it, as an empty tank's depth does.
 */
final class Truncation {
    /** The density is integrated as far as where its logarithm has fallen by this much. */
    private static final double TAIL = 25;

    /** Enough for twelve digits over that range. */
    private static final GaussIntegrator LEGENDRE = new GaussIntegratorFactory().legendreHighPrecision(24, 0, 1);

    private final GaussianContext context;
    private final Tape tape;
    private final Graph graph;
    private final List<Bound> bounds;
    private final boolean hasCovariance;

    private Truncation(GaussianContext context) {
        this.context = context;
        tape = context.tape();
        graph = tape.graph();
        bounds = Bound.of(context.model());
        hasCovariance = context.form() != Form.NO_PRIOR;
    }

    /** Each routine is refused where there is nothing to truncate. */
    static List<FilterProgram.Part> hooks(GaussianFilter filter) {
        return List.of(
                new FilterProgram.Hook(
                        "runTruncation",
                        "Conditions the estimate on the bounds of the states.",
                        new Truncation(filter.context(Tape.Goal.SIZE)).conditioning(),
                        false),
                new FilterProgram.Hook(
                        "runSaturation",
                        "Stops a step at the bounds of the states.",
                        new Truncation(filter.context(Tape.Goal.SIZE)).saturation(),
                        false));
    }

    private void requireNearBound() {
        Expr clear = graph.all(bounds.stream()
                .map(bound -> isNear(bound, context.mean(), variance(bound)).not())
                .toList());
        tape.require(clear.not(), Status.REJECTED);
        tape.stage("margin", "Leave an estimate that is well within its bounds.", List.of());
        tape.count(Protection.TRUNCATION, graph.one());
    }

    private Expr variance(Bound bound) {
        return hasCovariance ? context.covariance().get(bound.error(), bound.error()) : graph.zero();
    }

    /** A step of its own, so that smoothers see it. It gives each bounded state its truncated moments, and changes no other's. */
    private Routine saturation() {
        if (!hasCovariance) {
            return conditioning();
        }
        requireNearBound();
        int size = context.states().errorSize();
        List<Expr> mean = new ArrayList<>(context.mean());
        List<Expr> kept = new ArrayList<>(Collections.nCopies(size, graph.one()));
        List<Expr> noise = new ArrayList<>();
        for (Bound bound : bounds) {
            Expr variance = variance(bound);
            Expr acts = isNear(bound, mean, variance).and(variance.greaterThan(Double.MIN_NORMAL));
            Expr sd = acts.select(variance.sqrt(), graph.one());
            Expr before = mean.get(bound.value());
            Standardised cut = truncated(bound, before, sd);
            Expr fraction = acts.select(cut.variance(), graph.one());
            mean.set(
                    bound.value(),
                    bound.clamped(acts.select(before.plus(cut.mean().times(sd)), before)));
            kept.set(bound.error(), fraction);
            noise.add(Ldl.notNegative(fraction.minus(fraction.squared()).times(variance)));
        }
        Matrix axes = Matrix.selection(tape, bounds.stream().map(Bound::error).toList(), size);
        return context.commitStep(
                context.asNextMean(mean),
                Moments.affine(Matrix.diagonal(tape, kept), new Scatter.Columns(axes.transposed(), noise)),
                true);
    }

    private Routine conditioning() {
        requireNearBound();
        Manifold states = context.states();
        List<Expr> mean = context.mean();
        Uncertainty result = context.uncertainty();
        if (hasCovariance) {
            Uncertainty root = result.asFactor();
            for (Bound bound : bounds) {
                Matrix factor = root.leadingColumns(states.errorSize());
                Matrix row = factor.block(bound.error(), 0, 1, factor.columns());
                Expr variance = graph.dot(row.row(0), row.row(0));
                Expr acts = isNear(bound, mean, variance).and(variance.greaterThan(Double.MIN_NORMAL));
                Expr sd = acts.select(variance.sqrt(), graph.one());
                Standardised cut = truncated(bound, mean.get(bound.value()), sd);
                Matrix correction = factor.times(row.transposed())
                        .times(acts.select(cut.mean().over(sd), graph.zero()));
                mean = states.plus(mean, correction.column(0));
                root = narrowed(root, bound, variance, acts.select(cut.variance(), graph.one()))
                        .carried(states, correction);
            }
            result = context.form().ofFactor(root);
        }
        // One truncation can undo a little of an earlier one, and a state with no variance has none.
        List<Expr> within = context.asNextMean(
                states.each(mean, (i, part) -> context.model().states().get(i).clamped(part)));
        context.check(within, result);
        return context.store(within, result);
    }

    private Expr isNear(Bound bound, List<Expr> mean, Expr variance) {
        Expr room = bound.room(mean.get(bound.value()));
        return room.lessThan(0)
                .or(room.squared()
                        .atMost(variance.times(tape.load(Memory.BOUND_MARGIN)))
                        .and(variance.greaterThan(0)));
    }

    /** A reading with no innovation that leaves this fraction of the bounded state's variance. */
    private Uncertainty narrowed(Uncertainty prior, Bound bound, Expr variance, Expr fraction) {
        Matrix jacobian = Matrix.selection(
                        tape, List.of(bound.error()), context.states().errorSize())
                .times(Ldl.notNegative(fraction.negated().plus(1)).sqrt());
        Scatter noise = new Scatter.Columns(Matrix.identity(tape, 1), List.of(fraction.times(variance)));
        return prior.corrected(Moments.affine(jacobian, noise), Matrix.zero(tape, 1, 1))
                .posterior();
    }

    /** Moments in standard deviations of the Gaussian before it was truncated. */
    private record Standardised(Expr mean, Expr variance) {}

    /** By quadrature about the peak, which stays accurate far out in the tail and between close bounds. */
    private Standardised truncated(Bound bound, Expr mean, Expr sd) {
        Expr peakValue = bound.clamped(mean);
        Expr peak = peakValue.minus(mean).over(sd);
        Expr reach = graph.constant(2 * TAIL)
                .over(peak.squared().plus(2 * TAIL).sqrt().plus(peak.abs()));
        Expr from = Double.isInfinite(bound.min())
                ? reach.negated()
                : graph.apply(Op.MAX, peakValue.negated().plus(bound.min()).over(sd), reach.negated());
        Expr to = Double.isInfinite(bound.max())
                ? reach
                : graph.apply(Op.MIN, peakValue.negated().plus(bound.max()).over(sd), reach);

        Expr node = graph.symbol("node");
        Expr u = from.plus(to.minus(from).times(node));
        Expr density = u.times(u.times(0.5).plus(peak)).negated().apply(Op.EXP);
        int count = LEGENDRE.getNumberOfPoints();
        Matrix nodes = Matrix.of(tape, count, 1, (i, j) -> graph.constant(LEGENDRE.getPoint(i)));
        Matrix weights = Matrix.of(tape, 1, count, (i, j) -> graph.constant(LEGENDRE.getWeight(j)));
        Matrix sums = weights.times(
                nodes.mapRows(List.of(node), List.of(density, density.times(u), density.times(u.squared()))));
        Expr offset = sums.get(0, 1).over(sums.get(0, 0));
        return new Standardised(
                peak.plus(offset),
                Ldl.notNegative(sums.get(0, 2).over(sums.get(0, 0)).minus(offset.squared())));
    }
}
