package sigmaforge.filters.modifiers;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/** The modified filters as their papers print them, on one small model. Each field is named as there. */
final class Papers {
    /** The same model as the functions below. Its noises are correlated, which tells a factor from its transpose. */
    static final String MODEL = """
            model Swing
            state x : vector(3) = [0.4, -0.2, 1] cov [[0.3, 0.1, 0], [0.1, 0.2, -0.05], [0, -0.05, 0.1]]
            step {
              next x = [x[0] + 0.3 * x[1], 0.9 * x[1] - 0.4 * sin(x[0]), x[2] + 0.1 * x[0] * x[1]]   var 0.02
            }
            sensor near {
              y : vector(2) = [x[0] + 0.3 * x[1]^2, sin(x[1]) + x[2]]   cov [[0.05, 0.02], [0.02, 0.1]]
            }
            sensor far {
              z : vector(2) = [x[0] * x[2], x[1] - 0.2 * x[0]^2]   cov [[0.05, 0.02], [0.02, 0.1]]
            }
            """;

    private static final int N = 3;
    private static final RealMatrix Q = identity(N).scalarMultiply(0.02);
    private static final RealMatrix R = matrix(new double[] {0.05, 0.02}, new double[] {0.02, 0.1});

    record Node(RealVector at, double weight) {}

    /** The mean and covariance of a function, and its covariance with the state. */
    private record Moments(RealVector mean, RealMatrix v, RealMatrix c) {}

    RealVector x = vector(0.4, -0.2, 1);
    RealMatrix p = matrix(new double[] {0.3, 0.1, 0}, new double[] {0.1, 0.2, -0.05}, new double[] {0, -0.05, 0.1});
    private final List<Node> rule;
    private final List<RealMatrix> recent = new ArrayList<>();

    Papers(List<Node> rule) {
        this.rule = rule;
    }

    /** Points on the axes, for a variance of k, and the centre. */
    static List<Node> axial(double squaredRadius, double k) {
        return fifth(Math.sqrt(squaredRadius * k), 0.5 / squaredRadius, 0);
    }

    static List<Node> studentOfDegreeFive(double dof) {
        double u2 = 3 * dof / (dof - 4);
        double pair = dof * dof / (4 * (dof - 2) * (dof - 4) * u2 * u2);
        return fifth(Math.sqrt(u2), dof / (dof - 2) / (2 * u2) - 2 * (N - 1) * pair, pair);
    }

    private static List<Node> fifth(double u, double axis, double pair) {
        List<Node> nodes = new ArrayList<>();
        for (int code = 0; code < 27; code++) {
            RealVector signs = vector(code % 3 - 1, Math.floorDiv(code, 3) % 3 - 1, Math.floorDiv(code, 9) - 1);
            double[] bySupport = {1 - 2 * N * axis - 2 * N * (N - 1) * pair, axis, pair, 0};
            nodes.add(new Node(signs.mapMultiply(u), bySupport[(int) signs.getL1Norm()]));
        }
        return nodes;
    }

    void predict(double c, double noise) {
        Moments next = through(Papers::f, x, p);
        x = next.mean;
        p = next.v.add(Q.scalarMultiply(noise)).scalarMultiply(c);
    }

    /** Returns the factor f. */
    double strongTracking(RealVector y, double rho, double beta, boolean unitFree) {
        Moments z = through(Papers::near, x, p);
        RealVector e = y.subtract(z.mean);
        RealMatrix square = e.outerProduct(e);
        RealMatrix v = recent.isEmpty()
                ? square
                : recent.remove(0).scalarMultiply(rho).add(square).scalarMultiply(1 / (1 + rho));
        recent.add(v);
        RealMatrix w = unitFree
                ? MatrixUtils.createRealDiagonalMatrix(new double[] {1 / R.getEntry(0, 0), 1 / R.getEntry(1, 1)})
                : identity(2);
        double f = Math.max(
                1,
                w.multiply(v.subtract(R.scalarMultiply(beta))).getTrace()
                        / w.multiply(z.v).getTrace());
        correct(
                x,
                p.scalarMultiply(f),
                z.c.scalarMultiply(f),
                z.v.scalarMultiply(f).add(R),
                e);
        return f;
    }

    /** With P for the scale matrix. */
    void student(RealVector y, double dof, double sensorDof) {
        double c = (dof - 2) / dof;
        Moments z = through(Papers::near, x, p);
        RealMatrix s = z.v.add(R.scalarMultiply(sensorDof / (sensorDof - 2))).scalarMultiply(c);
        RealVector e = y.subtract(z.mean);
        correct(x, p, z.c.scalarMultiply(c), s, e);
        p = p.scalarMultiply(
                c * (dof + e.dotProduct(MatrixUtils.inverse(s).operate(e))) / (dof + e.getDimension() - 2));
    }

    void rounding(RealVector y, int levels, double epsilon, boolean published) {
        RealVector c = x;
        RealMatrix pc = p;
        for (int level = 0; level < levels; level++) {
            RealMatrix h = jacobian(c);
            RealVector xi = h.transposeMultiply(MatrixUtils.inverse(
                            h.multiplyTransposed(h).add(identity(2).scalarMultiply(epsilon))))
                    .operate(y.subtract(near(c)));
            c = c.add(xi);
            pc = pc.add(xi.outerProduct(xi));
        }
        linearisedAbout(c, published ? pc : p, published ? c : x, published ? pc : p, y);
    }

    void posteriorLinearisation(RealVector y, int times) {
        RealVector mean = x;
        RealMatrix covariance = p;
        for (int i = 0; i < times; i++) {
            linearisedAbout(x, p, mean, covariance, y);
        }
    }

    /** Both sensors at once. */
    void information(RealVector first, RealVector second, boolean keepsOmega) {
        RealMatrix y = MatrixUtils.inverse(p);
        RealMatrix sum = y;
        RealVector informationVector = new ArrayRealVector(N);
        for (int sensor = 0; sensor < 2; sensor++) {
            Moments z = through(sensor == 0 ? Papers::near : Papers::far, x, p);
            RealMatrix u = y.multiply(z.c);
            RealMatrix omega = z.v.subtract(z.c.transposeMultiply(u));
            RealMatrix weighted = u.multiply(MatrixUtils.inverse(keepsOmega ? R.add(omega) : R));
            sum = sum.add(weighted.multiplyTransposed(u));
            informationVector =
                    informationVector.add(weighted.operate((sensor == 0 ? first : second).subtract(z.mean)));
        }
        p = MatrixUtils.inverse(sum);
        x = x.add(p.operate(informationVector));
    }

    private void linearisedAbout(RealVector c, RealMatrix pc, RealVector mean, RealMatrix prior, RealVector y) {
        Moments z = through(Papers::near, c, pc);
        RealMatrix a = z.c.transposeMultiply(MatrixUtils.inverse(pc));
        RealMatrix s =
                a.multiply(prior.subtract(pc)).multiplyTransposed(a).add(z.v).add(R);
        correct(mean, prior, prior.multiplyTransposed(a), s, y.subtract(z.mean).subtract(a.operate(mean.subtract(c))));
    }

    private void correct(RealVector mean, RealMatrix prior, RealMatrix c, RealMatrix s, RealVector e) {
        RealMatrix k = c.multiply(MatrixUtils.inverse(s));
        x = mean.add(k.operate(e));
        p = prior.subtract(k.multiply(s).multiplyTransposed(k));
    }

    private Moments through(UnaryOperator<RealVector> g, RealVector mean, RealMatrix covariance) {
        RealMatrix l =
                new CholeskyDecomposition(covariance.add(covariance.transpose()).scalarMultiply(0.5)).getL();
        RealVector average = rule.stream()
                .map(node -> g.apply(mean.add(l.operate(node.at))).mapMultiply(node.weight))
                .reduce(RealVector::add)
                .orElseThrow();
        RealMatrix v = MatrixUtils.createRealMatrix(average.getDimension(), average.getDimension());
        RealMatrix c = MatrixUtils.createRealMatrix(N, average.getDimension());
        for (Node node : rule) {
            RealVector deviation = g.apply(mean.add(l.operate(node.at))).subtract(average);
            v = v.add(deviation.outerProduct(deviation).scalarMultiply(node.weight));
            c = c.add(l.operate(node.at).outerProduct(deviation).scalarMultiply(node.weight));
        }
        return new Moments(average, v, c);
    }

    private static RealVector f(RealVector at) {
        double[] s = at.toArray();
        return vector(s[0] + 0.3 * s[1], 0.9 * s[1] - 0.4 * Math.sin(s[0]), s[2] + 0.1 * s[0] * s[1]);
    }

    static RealVector near(RealVector at) {
        double[] s = at.toArray();
        return vector(s[0] + 0.3 * s[1] * s[1], Math.sin(s[1]) + s[2]);
    }

    static RealVector far(RealVector at) {
        double[] s = at.toArray();
        return vector(s[0] * s[2], s[1] - 0.2 * s[0] * s[0]);
    }

    private static RealMatrix jacobian(RealVector at) {
        return matrix(new double[] {1, 0.6 * at.getEntry(1), 0}, new double[] {0, Math.cos(at.getEntry(1)), 1});
    }

    static RealVector vector(double... entries) {
        return new ArrayRealVector(entries);
    }

    private static RealMatrix matrix(double[]... rows) {
        return MatrixUtils.createRealMatrix(rows);
    }

    private static RealMatrix identity(int size) {
        return MatrixUtils.createRealIdentityMatrix(size);
    }
}
