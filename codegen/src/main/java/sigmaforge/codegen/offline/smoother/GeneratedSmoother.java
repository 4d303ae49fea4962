package sigmaforge.codegen.offline.smoother;

import java.util.OptionalInt;
import sigmaforge.codegen.GeneratedFilter;
import sigmaforge.codegen.JavaSource;

/**
 * The sources that a Gaussian smoother runs on.
 *
 * @param recipe written out, as the user chose it
 * @param filter the recipe's filter, which also keeps the backward transition of its last prediction
 * @param routines a class that gives each {@link Operand} by its field's name, and runs each {@link Task} by its number
 * @param iterates whether it has the routines for iterating
 * @param backwardTransitionStart where that is in the filter's auxiliary state
 * @param recoveryNoiseStart where the factor of the last recovery's noise is there, if it iterates and a gate can recover
 * @param draws whether the auxiliary state ends with a random generator
 * @param hasPrior false if the filter starts from no information
 */
public record GeneratedSmoother(
        String recipe,
        GeneratedFilter filter,
        JavaSource routines,
        boolean iterates,
        int backwardTransitionStart,
        OptionalInt recoveryNoiseStart,
        boolean draws,
        boolean hasPrior) {}
