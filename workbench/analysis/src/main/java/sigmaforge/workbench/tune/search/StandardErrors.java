package sigmaforge.workbench.tune.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.EigenDecompositionSymmetric;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import sigmaforge.targets.host.files.Numbers;
import sigmaforge.workbench.tune.objective.Objective;
import sigmaforge.workbench.tune.objective.ObjectiveValue;
import sigmaforge.workbench.tune.objective.TunedParam;

/** Standard errors at the minimum of an objective, by Laplace's approximation, and what the logs leave open. */
public final class StandardErrors {
    /** A direction with less than this share of the information along the axes has none but rounding. */
    private static final double SINGULAR = 1e-10;

    /** The step of the Hessian's differences, in standard errors with all else held. */
    private static final double STEP = 1e-4;

    private static final double TIGHT = 0.99;

    private final Objective objective;
    private final List<TunedParam> unknowns;
    private final boolean white;
    private final ObjectiveValue cost;
    private final double[] minimum;
    private final double[] values;
    private final double[] sds;
    private final RealMatrix covariance;
    private final List<String> warnings = new ArrayList<>();
    private final List<String> unidentified = new ArrayList<>();

    private StandardErrors(Objective objective, List<TunedParam> unknowns, Descent.Minimum end, boolean white) {
        this.white = white;
        this.objective = objective;
        this.unknowns = unknowns;
        cost = end.cost();
        minimum = end.values();
        values = minimum.clone();
        sds = new double[values.length];
        Arrays.fill(sds, Double.POSITIVE_INFINITY);
        covariance = MatrixUtils.createRealMatrix(values.length, values.length);
    }

    /**
     * Assesses where a search ended.
     *
     * @param white whether the objective's terms should be independent, as innovations are and errors are not
     */
    public static FittedValues of(Objective objective, List<TunedParam> unknowns, Descent.Minimum end, boolean white) {
        StandardErrors standardErrors = new StandardErrors(objective, unknowns, end, white);
        int[] free = IntStream.range(0, unknowns.size())
                .filter(standardErrors::isFree)
                .toArray();
        if (free.length > 0) {
            standardErrors.assess(free);
        }
        return new FittedValues(
                new ArrayRealVector(standardErrors.values),
                new ArrayRealVector(standardErrors.sds),
                FittedValues.correlations(standardErrors.covariance),
                standardErrors.warnings,
                standardErrors.unidentified);
    }

    private void warn(boolean isIdentified, String warning) {
        warnings.add(warning);
        if (!isIdentified) {
            unidentified.add(warning);
        }
    }

    /** Whether an unknown moves the objective by no more than rounding, given its curvature. */
    static boolean isIdle(TunedParam unknown, double value, double curvature) {
        double range = Double.isFinite(unknown.max() - unknown.min()) ? unknown.max() - unknown.min() : 1;
        return curvature * StrictMath.pow(Math.max(Math.abs(value), range), 2) < 1e-20;
    }

    /** Settles an unknown that is on a bound or has no effect, and otherwise leaves it to the curvature. */
    private boolean isFree(int i) {
        TunedParam unknown = unknowns.get(i);
        double curvature = cost.curvature().getEntry(i, i);
        boolean idle = isIdle(unknown, minimum[i], curvature);
        if (idle && Math.abs(rise(i, unknown.searchStart())) < 1e-6) {
            values[i] = unknown.start();
            warn(
                    false,
                    "'" + unknown.name() + "' is not identified: it has no effect on these logs, and keeps its value");
            return false;
        }
        for (double bound : new double[] {unknown.min(), unknown.max()}) {
            double gap = Math.abs(bound - minimum[i]);
            if (gap == 0 || (gap * gap * curvature < 1e-4 && rise(i, unknown.clamped(bound)) < 1e-6)) {
                double excess =
                        white || curvature == 0 ? 1 : scatter(new int[] {i}).getEntry(0, 0) / curvature;
                sds[i] = reach(i, bound, bound == unknown.min() ? 1 : -1) * Math.sqrt(Math.max(1, excess));
                values[i] = rise(i, bound) < 1e-6 ? bound : minimum[i];
                warn(
                        Double.isFinite(sds[i]),
                        "'" + unknown.name() + "' ends on its " + (bound == unknown.min() ? "lower" : "upper")
                                + " bound, "
                                + Numbers.rounded(bound, 6)
                                + (Double.isFinite(sds[i])
                                        ? ", so its ± is one-sided; "
                                                + (bound == 0
                                                        ? "the logs show no sign of it"
                                                        : "widen the bounds, or look for a fault in the model")
                                        : ", and is not identified: all its values fit about as well"));
                return false;
            }
        }
        return true;
    }

    private double rise(int i, double value) {
        double[] moved = minimum.clone();
        moved[i] = value;
        return objective.value(moved) - cost.value();
    }

    /** How far from a bound the objective has risen by a half, as it does at one standard error. */
    private double reach(int i, double bound, int sign) {
        TunedParam unknown = unknowns.get(i);
        double far = Math.min(unknown.max() - unknown.min(), 1e9 * Math.max(1, Math.abs(bound)));
        if (rise(i, bound + sign * far) < 0.5) {
            return Double.POSITIVE_INFINITY;
        }
        double near = far * 1e-24;
        while (far > 1.02 * near) {
            double middle = Math.sqrt(near * far);
            if (rise(i, bound + sign * middle) < 0.5) {
                near = middle;
            } else {
                far = middle;
            }
        }
        return far;
    }

    private void assess(int[] free) {
        RealMatrix information = cost.curvature().getSubMatrix(free, free);
        RealMatrix unit = MatrixUtils.createRealDiagonalMatrix(IntStream.range(0, free.length)
                .mapToDouble(k -> 1 / Math.sqrt(Math.max(information.getEntry(k, k), Double.MIN_NORMAL)))
                .toArray());
        EigenDecompositionSymmetric axes = eigen(unit.multiply(information).multiply(unit));
        int[] all = IntStream.range(0, free.length).toArray();
        int[] seen =
                Arrays.stream(all).filter(k -> axes.getEigenvalue(k) > SINGULAR).toArray();
        int[] tied = Arrays.stream(all)
                .filter(k -> Arrays.stream(all)
                        .anyMatch(axis -> axes.getEigenvalue(axis) <= SINGULAR
                                && Math.abs(axes.getV().getEntry(k, axis)) > 1e-3))
                .map(k -> free[k])
                .toArray();
        if (tied.length > 0) {
            warn(
                    false,
                    names(tied)
                            + (tied.length > 1
                                    ? " are not identified: the logs show only a combination of them, so hold one fixed or give it a --prior"
                                    : " is not identified"));
        }
        if (seen.length == 0) {
            return;
        }
        RealMatrix basis = unit.multiply(axes.getV().getSubMatrix(all, seen));
        EigenDecompositionSymmetric observed =
                eigen(basis.transposeMultiply(hessian(free, unit)).multiply(basis));
        boolean positiveDefinite = Arrays.stream(observed.getEigenvalues()).allMatch(value -> value > SINGULAR);
        RealMatrix inner = (positiveDefinite
                        ? observed
                        : eigen(basis.transposeMultiply(information).multiply(basis)))
                .getSolver()
                .getInverse();
        RealMatrix plain = basis.multiply(inner).multiplyTransposed(basis);
        RealMatrix robust = plain.multiply(scatter(free)).multiply(plain);
        int[] apart = Arrays.stream(all)
                .filter(k -> Arrays.stream(tied).noneMatch(i -> i == free[k]))
                .toArray();
        double understated = 0;
        for (int k : apart) {
            Arrays.stream(apart).forEach(l -> covariance.setEntry(free[k], free[l], plain.getEntry(k, l)));
            double ratio = Math.sqrt(Math.max(1, robust.getEntry(k, k) / plain.getEntry(k, k)));
            sds[free[k]] = Math.sqrt(plain.getEntry(k, k)) * (white ? 1 : ratio);
            understated = Math.max(understated, ratio);
        }
        Arrays.stream(apart).forEach(k -> warnIfHardlyIdentified(free[k]));
        if (white && understated > 2) {
            warnings.add(
                    "stretches of the logs disagree about the params, so the model misses something; the ± may be too small by a factor of "
                            + Numbers.rounded(understated, 2));
        }
    }

    private void warnIfHardlyIdentified(int i) {
        TunedParam unknown = unknowns.get(i);
        if ((unknown.isScale() && sds[i] > values[i]) || sds[i] > (unknown.max() - unknown.min()) / 2) {
            warnings.add("'" + unknown.name() + "' is hardly identified: its ± is larger than "
                    + (unknown.isScale() ? "its value" : "its bounds allow"));
        }
        for (int j = 0; j < i; j++) {
            double correlation =
                    covariance.getEntry(i, j) / Math.sqrt(covariance.getEntry(i, i) * covariance.getEntry(j, j));
            if (Math.abs(correlation) > TIGHT) {
                warnings.add(names(j, i) + " are hardly identified apart: their correlation is "
                        + Numbers.rounded(correlation, 4));
            }
        }
    }

    /** The observed information, from differences of the exact gradient. */
    private RealMatrix hessian(int[] free, RealMatrix unit) {
        RealMatrix hessian = MatrixUtils.createRealMatrix(free.length, free.length);
        for (int k = 0; k < free.length; k++) {
            TunedParam unknown = unknowns.get(free[k]);
            double from = minimum[free[k]];
            double room = Math.max(unknown.max() - from, from - unknown.min());
            double step = STEP * Math.min(unit.getEntry(k, k), unknown.isScale() ? Math.min(from, room) : room);
            double[] moved = minimum.clone();
            moved[free[k]] += from + step < unknown.max() ? step : -step;
            ObjectiveValue there = objective.at(moved);
            if (!there.isFinite() || moved[free[k]] == from) {
                return cost.curvature().getSubMatrix(free, free);
            }
            hessian.setColumnVector(
                    k, part(there.gradient().subtract(cost.gradient()), free).mapDivide(moved[free[k]] - from));
        }
        return hessian;
    }

    /** The gradient's covariance, from the scatter of its batches, which holds whether or not the model is right. */
    private RealMatrix scatter(int[] free) {
        List<RealVector> batches =
                cost.batches().stream().map(batch -> part(batch, free)).toList();
        RealVector mean = batches.stream().reduce(RealVector::add).orElseThrow().mapDivide(batches.size());
        return batches.stream()
                .map(batch -> batch.subtract(mean).outerProduct(batch.subtract(mean)))
                .reduce(RealMatrix::add)
                .orElseThrow()
                .scalarMultiply(batches.size() / (batches.size() - 1.0));
    }

    private static RealVector part(RealVector whole, int[] indices) {
        return new ArrayRealVector(
                Arrays.stream(indices).mapToDouble(whole::getEntry).toArray());
    }

    private static EigenDecompositionSymmetric eigen(RealMatrix matrix) {
        return new EigenDecompositionSymmetric(matrix.add(matrix.transpose()).scalarMultiply(0.5), 0, true);
    }

    private String names(int... indices) {
        return Arrays.stream(indices)
                .mapToObj(i -> "'" + unknowns.get(i).name() + "'")
                .collect(Collectors.joining(" and "));
    }
}
