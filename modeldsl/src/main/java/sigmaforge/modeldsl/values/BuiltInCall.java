package sigmaforge.modeldsl.values;

import java.util.List;
import sigmaforge.modeldsl.diagnostics.Location;
import sigmaforge.modeldsl.diagnostics.Rejection;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.graph.Quaternion;

/**
 * One call of a built-in function.
 *
 * @param places where each argument is written
 */
public record BuiltInCall(
        String name, Location at, List<Value> arguments, List<Location> places, Arithmetic arithmetic) {
    Graph graph() {
        return arithmetic.graph();
    }

    Value numbers(int index) {
        return arguments.get(index).requireNumbers(places.get(index));
    }

    /** The components of a scalar or a vector. */
    List<Quantity> vector(int index) {
        if (!numbers(index).isFlat()) {
            throw wrongShape(index, "a scalar or a vector");
        }
        return numbers(index).parts();
    }

    List<Quantity> vector(int index, int size) {
        if (!numbers(index).isFlat() || numbers(index).parts().size() != size) {
            throw wrongShape(index, "a vector(" + size + ")");
        }
        return numbers(index).parts();
    }

    Expr condition(int index) {
        return arguments.get(index).requireCondition(places.get(index));
    }

    Quaternion quaternion(int index) {
        return Shapes.quaternion(numbers(index), places.get(index));
    }

    Measure common(List<Quantity> operands) {
        return arithmetic.dimensions().common(operands, at, name);
    }

    void requirePure(Measure measure) {
        arithmetic.dimensions().requirePure(measure, places.get(0), "the argument of " + name);
    }

    Rejection wrongShape(int index, String wanted) {
        return new Rejection(
                places.get(index),
                name + " needs " + wanted + " here, but this is "
                        + arguments.get(index).describe());
    }
}
