package sigmaforge.codegen.offline.smoother;

import java.util.Locale;
import sigmaforge.codegen.emit.Text;
import sigmaforge.codegen.program.Memory;

/** The arrays that the offline routines read and write. Those up to {@link #AUXILIARY} are as in a filter. */
public enum Operand {
    STATE,
    UNCERTAINTY,
    INPUTS,
    PARAMS,
    READING,
    AUXILIARY,
    /** t, and then dt. */
    CLOCK,
    /** A {@link sigmaforge.codegen.algorithm.smoothing.Gaussian}: the estimate that is being filtered or smoothed. */
    GAUSSIAN,
    /** Its mean, in SI: its origin moved by its offset. */
    MEAN,
    /** The {@link sigmaforge.codegen.algorithm.smoothing.AffineTransition} that leads back through one step: its backward transition. */
    BACKWARD_TRANSITION,
    /** The composition of several backward transitions. */
    COMPOSED_BACKWARD,
    /** The linearised model of one step. */
    STEP,
    /** The mean about which the states at the end of that step are linearised. */
    NEXT,
    /** How many channels a reading has, and then its {@link sigmaforge.codegen.algorithm.smoothing.Observation}s. */
    OBSERVATIONS,
    /** One of them. */
    OBSERVATION,
    /** A sum of negative log-likelihoods. */
    NEGATIVE_LOG_LIKELIHOOD,
    /** A {@link sigmaforge.codegen.algorithm.smoothing.Span}: several steps and readings as one element of a scan. */
    SPAN;

    /** Its name in generated code. */
    public String field() {
        return switch (this) {
            case GAUSSIAN -> Memory.TRAIL.name();
            case MEAN -> Memory.LAGGED.name();
            default -> Text.camelCase(name().toLowerCase(Locale.ROOT));
        };
    }
}
