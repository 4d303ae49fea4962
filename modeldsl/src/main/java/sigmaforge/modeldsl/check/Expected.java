package sigmaforge.modeldsl.check;

import java.util.Optional;
import sigmaforge.modeldsl.diagnostics.Findings;
import sigmaforge.modeldsl.diagnostics.Location;
import sigmaforge.modeldsl.diagnostics.Rejection;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.model.Type;
import sigmaforge.modeldsl.model.Unit;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.modeldsl.units.Dimension;
import sigmaforge.modeldsl.units.SiUnit;
import sigmaforge.modeldsl.units.Units;
import sigmaforge.modeldsl.values.Measure;
import sigmaforge.modeldsl.values.Measure.Origin;
import sigmaforge.modeldsl.values.Quantity;

/**
 * The unit that a value or a spread must fit, and in which its bare numbers count.
 *
 * @param size empty for a name without a unit, which fits anything
 * @param implied whether the unit is the radian of an angle or a quaternion that declares none
 */
record Expected(Optional<SiUnit> size, boolean implied) {
    static final Expected SECONDS = new Expected(Optional.of(SiUnit.SECOND), false);
    static final Expected PURE = new Expected(Optional.of(SiUnit.ONE), false);

    static Expected of(Variable variable) {
        return of(variable.type(), variable.unit());
    }

    static Expected of(Type type, Unit unit) {
        if (!unit.text().isEmpty()) {
            return new Expected(Optional.of(Units.parse(unit.text())), false);
        }
        boolean angular = type.kind() == Type.Kind.ANGLE || type.kind() == Type.Kind.QUATERNION;
        return new Expected(angular ? Optional.of(SiUnit.ONE) : Optional.empty(), angular);
    }

    /** The unit of this one's derivative in time. */
    Expected perSecond() {
        return new Expected(size.map(unit -> unit.over(SiUnit.SECOND)), implied);
    }

    Dimension dimension() {
        return size.orElse(SiUnit.ONE).dimension();
    }

    /** What a name of this unit brings to an expression. */
    Measure measure() {
        return size.filter(s -> !implied)
                .map(s -> Measure.stated(s.dimension()))
                .orElse(Measure.ANY);
    }

    /** The unit of a covariance. One with a name that has no unit is not checked, but its bare numbers still scale. */
    Expr fitProduct(Expected other, SiUnit time, Quantity given, Place place) {
        SiUnit product = size.orElse(SiUnit.ONE).times(other.size.orElse(SiUnit.ONE));
        if (size.isEmpty() || other.size.isEmpty()) {
            return given.measure().origin() == Origin.BARE ? given.expr().times(product.scale()) : given.expr();
        }
        return new Expected(Optional.of(product.times(time)), implied || other.implied).fit(given, place);
    }

    /** What is being given: a number that the modeller states, a spread, or arithmetic on the state. */
    enum Clause {
        VALUE,
        SPREAD,
        EQUATION
    }

    /** Where a value is given, and how to speak of it. */
    record Place(Context context, Location at, String what, Clause clause) {}

    /** The quantity in SI. */
    Expr fit(Quantity given, Place place) {
        Expr value = given.expr();
        if (size.isEmpty()
                || (implied && !place.context().arithmetic().dimensions().checked())) {
            return value;
        }
        SiUnit unit = size.get();
        Measure measure = given.measure();
        Findings findings = place.context().findings();
        boolean stated = place.clause() != Clause.EQUATION;
        boolean matches = measure.dimension().equals(unit.dimension());
        boolean ownUnit = measure.origin() == Origin.PLAIN
                && (implied || stated)
                && (!matches || unit.dimension().isPure());
        if (measure.origin() == Origin.BARE || ownUnit) {
            return value.times(unit.scale());
        }
        if (measure.origin() == Origin.ANY) {
            if (unit.scale() != 1 && stated && !value.isZero()) {
                findings.warn(
                        place.at(),
                        place.what() + " comes from a name without a unit, so it counts in SI",
                        "declare that name's unit; only bare numbers count in the unit of this line");
            }
        } else if (!matches) {
            String wanted =
                    (implied && unit.dimension().isPure() ? "[rad]" : unit.dimension()) + ", but this is in " + measure;
            String help = "it takes a factor in "
                    + unit.dimension().times(measure.dimension().power(-1)) + " to fit";
            // Only a warning for an angle without a unit: a gyroscope's noise density is often quoted in rad/s.
            if (!implied || place.clause() != Clause.SPREAD) {
                throw new Rejection(place.at(), place.what() + " must be in " + wanted, help);
            }
            findings.warn(place.at(), place.what() + " should be in " + wanted, help);
        }
        return value;
    }
}
