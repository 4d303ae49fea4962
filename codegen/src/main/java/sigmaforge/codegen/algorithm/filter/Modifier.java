package sigmaforge.codegen.algorithm.filter;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import sigmaforge.codegen.algebra.Scatter;
import sigmaforge.codegen.algorithm.form.Uncertainty;
import sigmaforge.codegen.algorithm.moments.Moments;
import sigmaforge.codegen.algorithm.routine.FilterProgram;
import sigmaforge.codegen.program.Routine;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.model.Model;

/**
 * A change to the plain Gaussian filter. It declares its memory and its counters here, and implements an interface below
 * for each stage that it changes.
 */
public interface Modifier {
    /** How many numbers it keeps between calls, at {@link GaussianFilter#memoryOf}. They are zero at the prior. */
    default int memorySize(Model model) {
        return 0;
    }

    /** What it counts for the caller, in words. Each has a slot at {@link GaussianFilter#counter}. */
    default List<String> counters() {
        return List.of();
    }

    /** Routines of its own, such as one that follows each step. */
    default List<FilterProgram.Part> parts(GaussianFilter filter) {
        return List.of();
    }

    /** False if it changes covariances from what the model gives, which an iterated smoother cannot follow. */
    default boolean followsModel() {
        return true;
    }

    /** Changes what the model's spreads mean. */
    interface NoiseStage extends Modifier {
        /** Whose spread it is. */
        enum Source {
            PRIOR,
            STEP,
            SENSOR
        }

        /** The covariance that a spread of 1 stands for. */
        double covariancePerSpread(Source source);

        /** Those of Student's t, if the state is to have that distribution. */
        OptionalDouble degreesOfFreedom();
    }

    /** Chooses where a sensor is linearised. A linear sensor is the same everywhere, and so does without. */
    interface LinearisationStage extends Modifier {
        /**
         * The whole update.
         *
         * @param routines starts a routine on the reading. Several may be recorded, and run as one iteration
         */
        Routine update(Supplier<SensorUpdate> routines);

        default boolean changesLinearSensors() {
            return false;
        }
    }

    /** Changes what a linearised reading does to the estimate. */
    interface CorrectionStage extends Modifier {
        /** The sensor's moments as the update is to use them. */
        default Moments sensorMoments(Moments linearised) {
            return linearised;
        }

        /** Revises the correction, which the form and any earlier modifiers have made. */
        default void revise(PendingUpdate update) {}
    }

    /** Records how the estimate changes. Each method is called once the change is checked, and before it is stored. */
    interface Listener extends Modifier {
        /**
         * A step with these moments has led to this mean.
         *
         * @param continues whether other steps of the same prediction may have come before it
         */
        default void stepped(GaussianContext context, List<Expr> mean, Moments step, boolean continues) {}

        /** A gate's recovery adds this noise. It is then also told as a step. */
        default void recovered(GaussianContext context, Scatter noise) {}

        /** A modifier multiplies the covariance by this factor. */
        default void inflated(GaussianContext context, Expr factor) {}

        /** Anything but a reading replaces the estimate. */
        default void replaced(GaussianContext context, List<Expr> mean, Uncertainty uncertainty) {}
    }
}
