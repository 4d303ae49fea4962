package sigmaforge.modeldsl.model;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import sigmaforge.modeldsl.graph.Expr;

/**
 * One component of an error or an innovation. A quaternion has three, in radians.
 *
 * @param index within the variable
 * @param start where the variable's values start among those of all the variables
 */
public record Component(Variable variable, int index, int start) {
    /** The components of the variables' errors, in the order of their covariance. */
    public static List<Component> of(List<Variable> variables) {
        List<Component> components = new ArrayList<>();
        int start = 0;
        for (Variable variable : variables) {
            for (int i = 0; i < variable.type().errorSize(); i++) {
                components.add(new Component(variable, i, start));
            }
            start += variable.type().size();
        }
        return List.copyOf(components);
    }

    /** Among the values of all the variables, those that it moves: one number, or a whole quaternion. */
    public List<Expr> of(Collection<Expr> values) {
        return List.copyOf(values)
                .subList(isRotation() ? start : start + index, start + (isRotation() ? 4 : index + 1));
    }

    public String name() {
        return variable.componentName(index);
    }

    public boolean isRotation() {
        return variable.type().kind() == Type.Kind.QUATERNION;
    }

    public boolean isAngle() {
        return variable.type().kind() == Type.Kind.ANGLE;
    }

    /** The unit's text; empty where there is none. */
    public String unit() {
        String declared = variable.unit().text();
        if (isRotation() || (isAngle() && declared.isEmpty())) {
            return "rad";
        }
        return declared.equals("1") ? "" : declared;
    }

    /** The factor from its unit to SI. */
    public double scale() {
        return isRotation() ? 1 : variable.unit().scale();
    }
}
