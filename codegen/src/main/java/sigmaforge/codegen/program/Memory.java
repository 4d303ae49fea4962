package sigmaforge.codegen.program;

import java.lang.reflect.Field;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import sigmaforge.runtime.filter.AbstractEstimator;

/** The fields of {@link AbstractEstimator} that routines read and write. */
public final class Memory {
    /** All that a generated filter inherits. Its locals must not hide these. */
    public static final List<String> FIELDS = Stream.<Class<?>>iterate(
                    AbstractEstimator.class, Objects::nonNull, Class::getSuperclass)
            .flatMap(type -> Stream.of(type.getDeclaredFields()))
            .filter(field -> java.lang.reflect.Modifier.isProtected(field.getModifiers())
                    && field.getType().isArray())
            .map(Field::getName)
            .toList();

    public static final Buffer.Named STATE = array("state");
    public static final Buffer.Named UNCERTAINTY = array("uncertainty");
    public static final Buffer.Named AUXILIARY = array("auxiliary");
    public static final Buffer.Named INPUTS = array("inputs");
    public static final Buffer.Named PARAMS = array("params");
    public static final Buffer.Named READING = array("reading");
    public static final Buffer.Named INNOVATIONS = array("innovations");
    public static final Buffer.Named EARLIER_INNOVATIONS = array("earlierInnovations");
    public static final Buffer.Named PROTECTIONS = array("protections");
    public static final Buffer.Named STARTED = array("startedSensors");
    public static final Buffer.Named STAGING = array("staging");
    public static final Buffer.Named BACKWARD_TRANSITION = array("backwardTransition");
    public static final Buffer.Named TRAIL = array("trail");
    public static final Buffer.Named LAGGED = array("lagged");

    public static final Slot TIME = scalar("t");
    public static final Slot DT = scalar("dt");
    public static final Slot GATE_OPEN = scalar("gateOpen");
    public static final Slot DISAGREED = scalar("disagreed");
    public static final Slot RECURRED = scalar("recurred");
    public static final Slot BOUND_MARGIN = scalar("boundMargin");
    public static final Slot RISK_SKIPS = scalar("skippedRiskSteps");

    private Memory() {}

    private static Buffer.Named array(String name) {
        if (!FIELDS.contains(name)) {
            throw new IllegalStateException("the runtime has no array " + name);
        }
        return new Buffer.Named(name);
    }

    private static Slot scalar(String name) {
        return new Buffer.Scalar(name).at(0);
    }
}
