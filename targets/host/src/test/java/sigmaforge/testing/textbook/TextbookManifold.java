package sigmaforge.testing.textbook;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.hipparchus.complex.Quaternion;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import sigmaforge.modeldsl.model.Type.Kind;
import sigmaforge.modeldsl.model.Variable;

/** Where the values of a list of variables live: on lines, on circles, or among the attitudes. */
final class TextbookManifold {
    private final List<Part> parts = new ArrayList<>();
    private int size;
    private int errorSize;

    /** A number or a quaternion, with where it starts in a value and in an error. */
    private record Part(Kind kind, double unit, int at, int errorAt) {
        Quaternion in(double[] value) {
            return new Quaternion(value[at], value[at + 1], value[at + 2], value[at + 3]);
        }
    }

    TextbookManifold(List<Variable> variables) {
        for (Variable variable : variables) {
            Kind kind = variable.type().kind();
            for (int i = kind == Kind.QUATERNION ? 1 : variable.type().size(); i > 0; i--) {
                parts.add(new Part(kind, variable.unit().scale(), size, errorSize));
                size += kind == Kind.QUATERNION ? 4 : 1;
                errorSize += kind == Kind.QUATERNION ? 3 : 1;
            }
        }
    }

    int size() {
        return size;
    }

    int errorSize() {
        return errorSize;
    }

    /** For each component of a value, its declared unit in SI. */
    double[] units() {
        double[] units = new double[size];
        parts.forEach(part -> Arrays.fill(units, part.at, size, part.kind == Kind.QUATERNION ? 1 : part.unit));
        return units;
    }

    /** For each component of an error, its declared unit in SI. */
    double[] errorUnits() {
        double[] units = new double[errorSize];
        parts.forEach(
                part -> Arrays.fill(units, part.errorAt, errorSize, part.kind == Kind.QUATERNION ? 1 : part.unit));
        return units;
    }

    /** Moves the value by the leading components of {@code error}. Angles are not wrapped. */
    double[] plus(double[] value, RealVector error) {
        double[] moved = value.clone();
        for (Part part : parts) {
            if (part.kind == Kind.QUATERNION) {
                put(part.in(value).multiply(exp(error.getSubVector(part.errorAt, 3))), moved, part);
            } else {
                moved[part.at] += error.getEntry(part.errorAt);
            }
        }
        return moved;
    }

    /** Where each quaternion's error starts. */
    List<Integer> rotations() {
        return parts.stream()
                .filter(part -> part.kind == Kind.QUATERNION)
                .map(Part::errorAt)
                .toList();
    }

    /** Takes an error in the body's axes to the same motion of the world, in the axes of the corrected body. */
    RealMatrix transport(RealVector correction) {
        RealMatrix transport = MatrixUtils.createRealIdentityMatrix(errorSize);
        for (int at : rotations()) {
            Quaternion turn = exp(correction.getSubVector(at, 3));
            for (int axis = 0; axis < 3; axis++) {
                Quaternion unit =
                        new Quaternion(MatrixUtils.createRealIdentityMatrix(3).getRow(axis));
                double[] turned =
                        turn.getConjugate().multiply(unit).multiply(turn).getVectorPart();
                transport.setSubMatrix(
                        MatrixUtils.createColumnRealMatrix(turned).getData(), at, at + axis);
            }
        }
        return transport;
    }

    /** The rotation vector of one rotation followed by another about the turned axes. */
    static RealVector composed(RealVector first, RealVector second) {
        return log(exp(first).multiply(exp(second)));
    }

    private static Quaternion exp(RealVector rotation) {
        double angle = rotation.getNorm();
        double scale = angle == 0 ? 0.5 : Math.sin(angle / 2) / angle;
        return new Quaternion(Math.cos(angle / 2), rotation.mapMultiply(scale).toArray());
    }

    private static RealVector log(Quaternion rotation) {
        RealVector axis = new ArrayRealVector(rotation.getVectorPart());
        double sine = axis.getNorm();
        double angle = Math.copySign(2 * Math.atan2(sine, Math.abs(rotation.getQ0())), rotation.getQ0());
        return sine == 0 ? axis : axis.mapMultiply(angle / sine);
    }

    /** The shortest error that leads from the origin to the value; NaN where the value is absent. */
    RealVector minus(double[] value, double[] origin) {
        RealVector error = new ArrayRealVector(errorSize);
        for (Part part : parts) {
            if (part.kind == Kind.QUATERNION) {
                error.setSubVector(
                        part.errorAt, log(part.in(origin).getConjugate().multiply(part.in(value))));
            } else {
                error.setEntry(part.errorAt, value[part.at] - origin[part.at]);
            }
        }
        return wrapped(error);
    }

    private RealVector wrapped(RealVector error) {
        RealVector wrapped = error.copy();
        for (Part part : parts) {
            if (part.kind == Kind.ANGLE) {
                wrapped.setEntry(part.errorAt, wrap(error.getEntry(part.errorAt)));
            }
        }
        return wrapped;
    }

    /** The value's numbers and angles, each in the row of its error. */
    RealVector flat(double[] value) {
        RealVector flat = new ArrayRealVector(errorSize, Double.NaN);
        parts.stream()
                .filter(part -> part.kind != Kind.QUATERNION)
                .forEach(part -> flat.setEntry(part.errorAt, value[part.at]));
        return flat;
    }

    double[] canonical(double[] value) {
        double[] canonical = value.clone();
        for (Part part : parts) {
            if (part.kind == Kind.QUATERNION) {
                put(part.in(value).normalize(), canonical, part);
            } else if (part.kind == Kind.ANGLE) {
                canonical[part.at] = wrap(value[part.at]);
            }
        }
        return canonical;
    }

    /** The derivative of {@link #plus} in one component of the error, at no error. */
    double[] velocity(double[] value, int component) {
        double[] velocity = new double[size];
        for (Part part : parts) {
            int axis = component - part.errorAt;
            if (part.kind == Kind.QUATERNION && axis >= 0 && axis < 3) {
                double[] half = new double[3];
                half[axis] = 0.5;
                put(part.in(value).multiply(new Quaternion(half)), velocity, part);
            } else if (axis == 0) {
                velocity[part.at] = 1;
            }
        }
        return velocity;
    }

    /** The derivative of {@link #minus} as a value leaves the origin with this velocity. */
    RealVector errorRate(double[] origin, double[] velocity) {
        RealVector rate = new ArrayRealVector(errorSize);
        for (Part part : parts) {
            if (part.kind == Kind.QUATERNION) {
                Quaternion rotation = part.in(origin).getInverse().multiply(part.in(velocity));
                rate.setSubVector(
                        part.errorAt, new ArrayRealVector(rotation.multiply(2).getVectorPart()));
            } else {
                rate.setEntry(part.errorAt, velocity[part.at]);
            }
        }
        return rate;
    }

    private static double wrap(double angle) {
        return angle - 2 * Math.PI * Math.floor(angle / (2 * Math.PI) + 0.5);
    }

    private static void put(Quaternion q, double[] value, Part part) {
        value[part.at] = q.getQ0();
        System.arraycopy(q.getVectorPart(), 0, value, part.at + 1, 3);
    }
}
