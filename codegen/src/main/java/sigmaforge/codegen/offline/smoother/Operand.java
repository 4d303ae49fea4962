package sigmaforge.codegen.offline.smoother;

import java.util.Locale;
import sigmaforge.codegen.emit.Text;

/** The arrays through which a driver talks to the ground routines. Those up to {@link #AUXILIARY} are as in a filter. */
public enum Operand {
    STATE,
    UNCERTAINTY,
    INPUTS,
    PARAMS,
    READING,
    AUXILIARY,
    /** t, and then dt. */
    CLOCK,
    /** A {@link sigmaforge.codegen.algorithm.smoothing.Gaussian}: the estimate on its way, forwards or back. */
    TRAIL,
    /** A mean as it is reported. */
    LAGGED,
    /** The {@link sigmaforge.codegen.algorithm.smoothing.AffineTransition} that leads back through one step. */
    BACKWARD_TRANSITION,
    /** The one that leads back through several. */
    BACK_SPAN,
    /** The one that leads forwards through one step. */
    STEP,
    /** The mean about which the states at the end of that step are linearised. */
    NEXT,
    /** How many channels a reading has, and then its {@link sigmaforge.codegen.algorithm.smoothing.Observation}s. */
    OBSERVATIONS,
    /** One of them. */
    OBSERVATION,
    /** A sum of negative log-likelihoods. */
    ENERGY,
    /** A {@link sigmaforge.codegen.algorithm.smoothing.Span}. */
    SPAN;

    /** Its name in generated code. */
    public String field() {
        return Text.camelCase(name().toLowerCase(Locale.ROOT));
    }
}
