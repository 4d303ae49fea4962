package sigmaforge.codegen.algorithm.rule.sampled;

import java.util.ArrayList;
import java.util.List;
import org.hipparchus.linear.RealVector;
import sigmaforge.codegen.support.Progress;

/** The limited-memory BFGS minimiser, which Hipparchus lacks, with a backtracking line search. */
final class Lbfgs {
    static final int MAX_ITERATIONS = 300;

    private static final double MIN_GAIN = 1e-12;
    private static final int MEMORY = 10;
    private static final int MAX_HALVINGS = 30;

    /** A function's value and gradient. */
    record Evaluation(double value, RealVector gradient) {}

    interface Differentiable {
        Evaluation at(RealVector point);
    }

    /** A past step, and the change of the gradient over it. */
    private record Secant(RealVector step, RealVector change) {
        double curvature() {
            return step.dotProduct(change);
        }
    }

    private Lbfgs() {}

    static RealVector minimum(Differentiable objective, RealVector start, Progress.Task task) {
        List<Secant> newestFirst = new ArrayList<>();
        RealVector point = start;
        Evaluation here = objective.at(point);
        for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
            RealVector step = overHessian(here.gradient(), newestFirst).mapMultiply(-1);
            Evaluation there = objective.at(point.add(step));
            for (int halvings = 0; !descends(here, there, step); halvings++) {
                if (halvings == MAX_HALVINGS) {
                    return point;
                }
                step = step.mapMultiply(0.5);
                there = objective.at(point.add(step));
            }
            Secant secant = new Secant(step, there.gradient().subtract(here.gradient()));
            if (secant.curvature() > 0) {
                newestFirst.add(0, secant);
                newestFirst
                        .subList(Math.min(MEMORY, newestFirst.size()), newestFirst.size())
                        .clear();
            } else {
                // The function curves down here, where the old secants would keep the steps short.
                newestFirst.clear();
            }
            point = point.add(step);
            task.step();
            if (here.value() - there.value() < MIN_GAIN) {
                break;
            }
            here = there;
        }
        return point;
    }

    /** Armijo's condition. */
    private static boolean descends(Evaluation here, Evaluation there, RealVector step) {
        return there.value() <= here.value() + 1e-4 * here.gradient().dotProduct(step);
    }

    /** The two-loop recursion. With no history, the result has unit length. */
    private static RealVector overHessian(RealVector gradient, List<Secant> newestFirst) {
        if (newestFirst.isEmpty()) {
            return gradient.mapDivide(Math.max(gradient.getNorm(), Double.MIN_NORMAL));
        }
        RealVector result = gradient;
        double[] shares = new double[newestFirst.size()];
        for (int i = 0; i < shares.length; i++) {
            Secant secant = newestFirst.get(i);
            shares[i] = secant.step().dotProduct(result) / secant.curvature();
            result = result.combine(1, -shares[i], secant.change());
        }
        Secant newest = newestFirst.get(0);
        result = result.mapMultiply(newest.curvature() / newest.change().dotProduct(newest.change()));
        for (int i = shares.length - 1; i >= 0; i--) {
            Secant secant = newestFirst.get(i);
            double back = secant.change().dotProduct(result) / secant.curvature();
            result = result.combine(1, shares[i] - back, secant.step());
        }
        return result;
    }
}
