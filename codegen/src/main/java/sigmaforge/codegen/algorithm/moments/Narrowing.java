package sigmaforge.codegen.algorithm.moments;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import sigmaforge.codegen.algebra.Ldl;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algorithm.function.Bound;
import sigmaforge.codegen.algorithm.function.Manifold;
import sigmaforge.codegen.algorithm.function.RandomFunction;
import sigmaforge.codegen.algorithm.rule.Point;
import sigmaforge.codegen.algorithm.rule.PointSet;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.graph.Nodes;
import sigmaforge.modeldsl.graph.Op;
import sigmaforge.runtime.Protection;

/**
 * Draws a rule's points in where they would wrap round an angle or cross a bound. The function is then regressed over a
 * narrower Gaussian, and that regression stands for the whole. Points that stay clear are left as they are.
 */
final class Narrowing {
    /** Up to this angle from the mean, points are left alone. */
    private static final double FREE_ANGLE = 5 * Math.PI / 6;

    /** Points that would reach half a turn are drawn in to this angle, beyond which a sine would lose its slope. */
    private static final double NARROWED_ANGLE = Math.PI / 2;

    private static final double MIN_SCALE = 1e-6;
    private static final double SINUSOID_STEP = 0.125;
    private static final double SINUSOID_ERROR = 0.15;

    /** What makes a function of an angle jump when the angle wraps. */
    private static final Set<Op> CUTS = EnumSet.of(Op.ATAN2, Op.WRAP, Op.FLOOR);

    /**
     * How far a rule's points reach, in standard deviations.
     *
     * @param perAxis their largest coordinate on each axis
     * @param radius their largest distance from the centre
     * @param axial whether each point lies on one axis
     * @param smoothShare the share of their reach that counts where an angle is read only through sines and cosines. It is
     *     below 1 for a rule that integrates those well even with its outer points past half a turn
     */
    record Extent(List<Expr> perAxis, Expr radius, boolean axial, double smoothShare) {
        static Extent of(Graph graph, PointSet set) {
            List<Expr> perAxis = IntStream.range(0, set.dimension())
                    .mapToObj(axis -> graph.constant(set.points().stream()
                            .mapToDouble(point -> Math.abs(point.at().get(axis)))
                            .max()
                            .orElse(0)))
                    .toList();
            return new Extent(
                    perAxis,
                    graph.constant(set.largestRadius()),
                    set.points().stream().allMatch(point -> point.support() <= 1),
                    IntStream.range(0, set.dimension())
                            .mapToDouble(axis -> Math.min(
                                    1,
                                    FREE_ANGLE
                                            / (widestSinusoid(set, axis)
                                                    * perAxis.get(axis).value())))
                            .max()
                            .orElse(1));
        }

        /** Up to which σ the rule follows E[cos σξ] = exp(−σ²/2), and the slope of sin σξ, which is the same. */
        private static double widestSinusoid(PointSet set, int axis) {
            return DoubleStream.iterate(SINUSOID_STEP, sd -> sd < 2 * Math.PI, sd -> sd + SINUSOID_STEP)
                    .takeWhile(sd -> {
                        double mean = 0;
                        double slope = 0;
                        for (Point point : set.points()) {
                            double at = point.at().get(axis);
                            mean += point.weight() * StrictMath.cos(sd * at);
                            slope += point.weight() * at * StrictMath.sin(sd * at) / sd;
                        }
                        double exact = StrictMath.exp(-sd * sd / 2);
                        return Math.max(Math.abs(mean - exact), Math.abs(slope - exact)) < SINUSOID_ERROR;
                    })
                    .max()
                    .orElse(0);
        }

        static Extent onAxes(List<Expr> radii) {
            return new Extent(radii, largest(radii), true, 1);
        }

        /** Random points have no extent. One in a million goes further than this in any given direction. */
        static Extent ofDraws(Graph graph, int axes) {
            return new Extent(Collections.nCopies(axes, graph.constant(5)), graph.constant(5), false, 0);
        }
    }

    /**
     * Something that the points must not move too far.
     *
     * @param moves a row for a number or three for a rotation, with a column for each axis
     * @param free how far they may move it
     * @param allowed how far they may, given that they would move it further than that
     */
    private record Limit(Matrix moves, Expr free, UnaryOperator<Expr> allowed) {}

    private final Graph graph;
    private final Extent extent;
    private final List<Limit> limits = new ArrayList<>();

    private Narrowing(Graph graph, Extent extent) {
        this.graph = graph;
        this.extent = extent;
    }

    /**
     * The factor on each axis's points.
     *
     * @param moved the function's variables that meet the points
     * @param axes a column for each axis: how it moves all the variables
     */
    static List<Expr> scales(RandomFunction function, List<Integer> moved, Matrix axes, Extent extent) {
        Tape tape = function.tape();
        Narrowing narrowing = new Narrowing(tape.graph(), extent);
        for (Manifold.Angular angle : function.states().angular()) {
            if (IntStream.range(angle.error(), angle.error() + angle.size()).anyMatch(moved::contains)) {
                List<Expr> errors = function.errors().subList(angle.error(), angle.error() + angle.size());
                boolean cut = Nodes.dependingOn(errors, function.outputs()).stream()
                        .anyMatch(node -> CUTS.contains(node.op()));
                narrowing.limitAngle(axes.block(angle.error(), 0, angle.size(), axes.columns())
                        .times(tape.graph().constant(cut ? 1 : extent.smoothShare())));
            }
        }
        for (int first : function.manifold().rotations()) {
            narrowing.limitAngle(function.jacobian(function.smoothOutputs().subList(first, first + 3))
                    .times(axes));
        }
        for (Bound bound : function.bounds()) {
            if (moved.contains(bound.error())) {
                Expr free = Ldl.notNegative(bound.room(function.origin().get(bound.error())))
                        .times(1 - Bound.CLEARANCE);
                narrowing.limits.add(new Limit(axes.block(bound.error(), 0, 1, axes.columns()), free, reach -> free));
            }
        }
        List<Expr> scales =
                new ArrayList<>(Collections.nCopies(axes.columns(), tape.graph().one()));
        if (!tape.assumes(narrowing.surelyClear())) {
            narrowing.limits.forEach(limit -> narrowing.narrow(scales, limit));
            tape.count(
                    Protection.NARROWED_POINTS,
                    tape.graph()
                            .all(scales.stream()
                                    .map(scale -> scale.lessThan(1).not())
                                    .toList())
                            .not());
        }
        return scales;
    }

    /** The allowed angle falls without a jump, so that the likelihood stays continuous in the params. */
    private void limitAngle(Matrix moves) {
        double fall = (FREE_ANGLE - NARROWED_ANGLE) / (Math.PI - FREE_ANGLE);
        limits.add(new Limit(
                moves,
                graph.constant(FREE_ANGLE),
                reach -> graph.apply(
                        Op.MAX,
                        reach.plus(-FREE_ANGLE).times(-fall).plus(FREE_ANGLE),
                        graph.constant(NARROWED_ANGLE))));
    }

    /** A cheap test that errs on the safe side. A NaN passes, to be reported as what it is by a later check. */
    private Expr surelyClear() {
        return graph.all(limits.stream()
                .map(limit -> {
                    Expr variance = graph.sum(IntStream.range(0, limit.moves().rows())
                            .mapToObj(limit.moves()::row)
                            .map(row -> graph.dot(row, row))
                            .toList());
                    return limit.free()
                            .over(extent.radius())
                            .squared()
                            .lessThan(variance)
                            .not();
                })
                .toList());
    }

    private void narrow(List<Expr> scales, Limit limit) {
        Matrix moves = limit.moves();
        List<Expr> reaches = IntStream.range(0, moves.columns())
                .mapToObj(j -> graph.dot(moves.column(j), moves.column(j))
                        .sqrt()
                        .times(extent.perAxis().get(j)))
                .toList();
        // Where points combine axes, they shrink together, but for those that hardly move what is limited.
        Expr together = extent.axial()
                ? graph.one()
                : scale(graph.apply(Op.MIN, graph.sum(reaches), norm(moves).times(extent.radius())), limit);
        Expr negligible = limit.free().times(Bound.CLEARANCE / 2 / reaches.size());
        for (int j = 0; j < reaches.size(); j++) {
            Expr reach = reaches.get(j);
            if (!reach.isZero()) {
                Expr own = extent.axial()
                        ? scale(reach, limit)
                        : negligible
                                .lessThan(reach)
                                .select(graph.apply(Op.MAX, together, negligible.over(reach)), graph.one());
                scales.set(j, graph.apply(Op.MIN, scales.get(j), own));
            }
        }
    }

    private Expr scale(Expr reach, Limit limit) {
        return limit.free()
                .lessThan(reach)
                .select(
                        graph.apply(Op.MAX, limit.allowed().apply(reach).over(reach), graph.constant(MIN_SCALE)),
                        graph.one());
    }

    /** At least the largest singular value, by Gershgorin's circles of A Aᵀ. */
    private Expr norm(Matrix moves) {
        return largest(IntStream.range(0, moves.rows())
                        .mapToObj(i -> graph.sum(IntStream.range(0, moves.rows())
                                .mapToObj(j ->
                                        graph.dot(moves.row(i), moves.row(j)).abs())
                                .toList()))
                        .toList())
                .sqrt();
    }

    private static Expr largest(List<Expr> values) {
        return values.stream()
                .distinct()
                .reduce((a, b) -> a.graph().apply(Op.MAX, a, b))
                .orElseThrow();
    }
}
