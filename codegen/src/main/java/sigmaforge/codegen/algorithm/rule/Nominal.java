package sigmaforge.codegen.algorithm.rule;

import java.util.List;
import java.util.function.Function;

/** A block of a model as far as it is known at generation time: at the prior, with the initial params and inputs. */
public interface Nominal {
    /**
     * The block's outputs as a function of a standard normal point.
     *
     * @param start the time at which the step starts; a sensor is read at its end
     * @param dt the length of the step, unless the model fixes it
     */
    Function<List<Double>, double[]> at(double start, double dt);
}
