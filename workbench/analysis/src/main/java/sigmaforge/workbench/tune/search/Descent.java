package sigmaforge.workbench.tune.search;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.hipparchus.exception.MathIllegalStateException;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.optim.AbstractOptimizationProblem;
import org.hipparchus.optim.nonlinear.vector.leastsquares.AbstractEvaluation;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresProblem;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LevenbergMarquardtOptimizer;
import sigmaforge.workbench.tune.objective.Objective;
import sigmaforge.workbench.tune.objective.ObjectiveValue;
import sigmaforge.workbench.tune.objective.TunedParam;

/**
 * Minimises an objective within the bounds, by Fisher's scoring in a trust region. Hipparchus' Levenberg-Marquardt
 * optimiser steers. It is given a Jacobian J and residuals r for which JᵀJ is the curvature and -Jᵀr the gradient.
 */
public final class Descent {
    /** The square of the distance to the minimum, in standard errors, at which the search ends. */
    private static final double ARRIVED = 1e-11;

    /** The same, for a search that rounding or a kink has stopped, to count as having arrived. */
    private static final double NEAR = 1e-2;

    /** The same, from beyond which other orders of magnitude are tried first. */
    private static final double FAR = 1e5;

    /** A change of the objective that is too small to matter. */
    private static final double NEGLIGIBLE = 1e-5;

    /** A step that changes no scale's logarithm by more than this leaves the curvature much as it was. */
    private static final double SHORT = 0.2;

    private static final int MAX_EVALUATIONS = 50;
    private static final int MAX_RESTARTS = 10;
    private static final int DECADES = 20;

    /** Where a search ended. */
    public record Minimum(RealVector point, ObjectiveValue cost, boolean converged) {
        public double[] values() {
            return point.toArray();
        }
    }

    private final Objective objective;
    private final List<TunedParam> unknowns;
    private final DoubleConsumer watcher;
    private Point best;

    private Descent(Objective objective, List<TunedParam> unknowns, double[] start, DoubleConsumer watcher) {
        this.objective = objective;
        this.unknowns = unknowns;
        this.watcher = watcher;
        best = new Point(start, evaluated(start), Optional.empty());
    }

    /** Searches from a start, and tells the watcher the lowest value so far after each trial. */
    public static Minimum from(double[] start, Objective objective, List<TunedParam> unknowns, DoubleConsumer watcher) {
        Descent descent = new Descent(objective, unknowns, start, watcher);
        watcher.accept(descent.best.cost.value());
        for (int i = 0; i < MAX_RESTARTS && descent.best.cost.isFinite(); i++) {
            if (descent.best.distance() > FAR) {
                descent.triedOtherMagnitudes();
            }
            double before = descent.best.cost.value();
            descent.descend(ARRIVED);
            boolean stuck = descent.best.distance() < ARRIVED || descent.best.cost.value() > before - NEGLIGIBLE;
            if (stuck && !descent.triedOtherMagnitudes()) {
                break;
            }
        }
        return descent.minimum();
    }

    /** One step downhill, if there is any. */
    public static Minimum step(double[] start, Objective objective, List<TunedParam> unknowns) {
        Descent descent = new Descent(objective, unknowns, start, cost -> {});
        descent.descend(Double.POSITIVE_INFINITY);
        return descent.minimum();
    }

    private Minimum minimum() {
        return new Minimum(new ArrayRealVector(best.values), best.cost, best.cost.isFinite() && best.distance() < NEAR);
    }

    private Point point(double[] values) {
        return new Point(values, evaluated(values), Optional.of(best));
    }

    private ObjectiveValue evaluated(double[] values) {
        ObjectiveValue cost = objective.at(values);
        return cost.isFinite() ? cost : ObjectiveValue.infinite(values.length);
    }

    /** Searches until the square of the distance that is left is under this. */
    private void descend(double enough) {
        if (best.distance() < ARRIVED) {
            return;
        }
        try {
            new LevenbergMarquardtOptimizer()
                    .withInitialStepBoundFactor(2 * Math.sqrt(best.distance() * unknowns.size()) + 100)
                    .withCostRelativeTolerance(1e-15)
                    .withParameterRelativeTolerance(1e-9)
                    .withOrthoTolerance(1e-15)
                    .optimize(new Problem(best, enough));
        } catch (MathIllegalStateException exhausted) {
            // It is out of trials or of digits. How near the best point is decides what that means.
            watcher.accept(best.cost.value());
        }
    }

    /**
     * Tries other orders of magnitude outright, one scale at a time, and says whether that helped. The gradient is no guide
     * where a spread is far too small to matter, nor where the filter is so lost that it is chaotic.
     */
    private boolean triedOtherMagnitudes() {
        boolean lost = best.distance() > NEAR;
        double[] values = best.values.clone();
        double lowest = best.cost.value() - NEGLIGIBLE;
        for (int i = 0; i < values.length; i++) {
            boolean faint = best.cost.curvature().getEntry(i, i) * values[i] * values[i] < 1;
            if (unknowns.get(i).isScale() && (lost || faint)) {
                lowest = scanned(values, i, 10, lowest);
                lowest = lost && !faint ? scanned(values, i, 0.1, lowest) : lowest;
            }
        }
        Point better = Arrays.equals(values, best.values) ? best : point(values);
        boolean helped = better.cost.value() < best.cost.value();
        if (helped) {
            best = better;
            watcher.accept(best.cost.value());
        }
        return helped;
    }

    /** Multiplies one value again and again until the objective rises, leaves it at its best, and returns the lowest. */
    private double scanned(double[] values, int i, double factor, double toBeat) {
        double[] trial = values.clone();
        double lowest = toBeat;
        double cost = lowest;
        for (int k = 0;
                k < DECADES && cost < lowest + 2 && trial[i] != unknowns.get(i).clamped(factor * trial[i]);
                k++) {
            trial[i] = unknowns.get(i).clamped(factor * trial[i]);
            cost = objective.value(trial);
            if (cost < lowest - (factor < 1 ? 2 : 0)) {
                lowest = cost;
                values[i] = trial[i];
            }
        }
        return lowest;
    }

    /** The quadratic model at some values, in coordinates that are the logarithms of the scales. */
    private final class Point {
        final double[] values;
        final ObjectiveValue cost;
        final RealVector gradient;
        final RealMatrix curvature;
        final RealMatrix jacobian;
        final RealVector residuals;

        Point(double[] values, ObjectiveValue cost, Optional<Point> last) {
            this.values = values;
            this.cost = cost;
            int n = values.length;
            RealMatrix stretch = MatrixUtils.createRealDiagonalMatrix(IntStream.range(0, n)
                    .mapToDouble(i -> isHeld(i) ? 0 : unknowns.get(i).isScale() ? values[i] : 1)
                    .toArray());
            gradient = stretch.operate(cost.gradient());
            RealMatrix scoring = stretch.multiply(cost.curvature()).multiply(stretch);
            curvature = last.flatMap(this::refinedCurvature).orElse(scoring);
            RealMatrix model = curvature.copy();
            double[] roots = new double[n];
            for (int i = 0; i < n; i++) {
                // An objective that is linear in a scale is curved in its logarithm. This much of that keeps a step
                // within a few octaves.
                model.addToEntry(i, i, unknowns.get(i).isScale() ? Math.abs(gradient.getEntry(i)) / 3 : 0);
                roots[i] = model.getEntry(i, i) > 0 ? Math.sqrt(model.getEntry(i, i)) : 1;
            }
            RealMatrix unit = MatrixUtils.createRealMatrix(n, n);
            for (int i = 0; i < n; i++) {
                for (int j = 0; j < n; j++) {
                    // The excess on the diagonal holds still what the logs cannot tell apart.
                    unit.setEntry(
                            i,
                            j,
                            i == j ? 1 + 1e-9 : model.getEntry(Math.max(i, j), Math.min(i, j)) / (roots[i] * roots[j]));
                }
            }
            CholeskyDecomposition factor = new CholeskyDecomposition(unit, 0, 0);
            jacobian = factor.getLT().multiply(MatrixUtils.createRealDiagonalMatrix(roots));
            residuals = gradient.ebeDivide(new ArrayRealVector(roots)).mapMultiply(-1);
            MatrixUtils.solveLowerTriangularSystem(factor.getL(), residuals);
        }

        /** Scoring crawls at the end where the model is not quite right. So short steps refine its curvature, by BFGS. */
        private Optional<RealMatrix> refinedCurvature(Point last) {
            RealVector step = new ArrayRealVector(values.length);
            for (int i = 0; i < values.length; i++) {
                boolean scale = unknowns.get(i).isScale();
                step.setEntry(i, scale ? StrictMath.log(values[i] / last.values[i]) : values[i] - last.values[i]);
                if (isHeld(i) != last.isHeld(i) || (scale && Math.abs(step.getEntry(i)) > SHORT)) {
                    return Optional.empty();
                }
            }
            RealVector expected = last.curvature.operate(step);
            RealVector seen = gradient.subtract(last.gradient);
            double ratio = seen.dotProduct(step) / expected.dotProduct(step);
            return ratio > 0.1 && ratio < 10 && cost.isFinite()
                    ? Optional.of(last.curvature
                            .add(seen.outerProduct(seen).scalarMultiply(1 / seen.dotProduct(step)))
                            .subtract(expected.outerProduct(expected).scalarMultiply(1 / expected.dotProduct(step))))
                    : Optional.empty();
        }

        private boolean isHeld(int i) {
            TunedParam unknown = unknowns.get(i);
            double sensitivity = cost.gradient().getEntry(i);
            return StandardErrors.isIdle(unknown, values[i], cost.curvature().getEntry(i, i))
                    || (values[i] <= unknown.floor() && sensitivity >= 0)
                    || (values[i] >= unknown.max() && sensitivity <= 0);
        }

        double distance() {
            return residuals.dotProduct(residuals);
        }
    }

    /** The optimiser sees offsets from a first point, and a cost whose square is twice the objective above some floor. */
    private final class Problem extends AbstractOptimizationProblem<LeastSquaresProblem.Evaluation>
            implements LeastSquaresProblem {
        private final Point first;
        private final double floor;

        Problem(Point first, double enough) {
            super(
                    MAX_EVALUATIONS,
                    MAX_EVALUATIONS,
                    (iteration, before, now) ->
                            StrictMath.pow(now.getResiduals().getNorm(), 2) < enough);
            this.first = first;
            floor = first.cost.value() - Math.abs(first.cost.value()) - 100 * first.distance() - 1000;
        }

        @Override
        public RealVector getStart() {
            return new ArrayRealVector(unknowns.size());
        }

        @Override
        public int getObservationSize() {
            return unknowns.size();
        }

        @Override
        public int getParameterSize() {
            return unknowns.size();
        }

        @Override
        public Evaluation evaluate(RealVector offsets) {
            double[] values = new double[unknowns.size()];
            RealVector within = offsets.copy();
            for (int i = 0; i < values.length; i++) {
                TunedParam unknown = unknowns.get(i);
                double origin = first.values[i];
                values[i] = unknown.clamped(
                        unknown.isScale()
                                ? origin * StrictMath.exp(offsets.getEntry(i))
                                : origin + offsets.getEntry(i));
                within.setEntry(i, unknown.isScale() ? StrictMath.log(values[i] / origin) : values[i] - origin);
            }
            Point point = Arrays.equals(values, best.values) ? best : point(values);
            best = point.cost.value() < best.cost.value() ? point : best;
            watcher.accept(best.cost.value());
            return new Trial(point, within, Math.sqrt(2 * Math.max(0, Math.min(point.cost.value() - floor, 1e300))));
        }
    }

    private static final class Trial extends AbstractEvaluation {
        private final Point point;
        private final RealVector offsets;
        private final double rootCost;

        Trial(Point point, RealVector offsets, double rootCost) {
            super(offsets.getDimension());
            this.point = point;
            this.offsets = offsets;
            this.rootCost = rootCost;
        }

        @Override
        public RealMatrix getJacobian() {
            return point.jacobian;
        }

        @Override
        public RealVector getResiduals() {
            return point.residuals;
        }

        @Override
        public RealVector getPoint() {
            return offsets;
        }

        @Override
        public double getCost() {
            return rootCost;
        }
    }
}
