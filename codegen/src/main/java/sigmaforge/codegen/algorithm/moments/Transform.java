package sigmaforge.codegen.algorithm.moments;

import java.util.Optional;
import java.util.OptionalInt;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algorithm.function.RandomFunction;
import sigmaforge.codegen.algorithm.rule.Nominal;
import sigmaforge.codegen.algorithm.rule.PointSet;
import sigmaforge.codegen.algorithm.rule.Profile;

/** A method of finding the moments of a function of a Gaussian. */
public interface Transform {
    /** The state's covariance and its lower Cholesky factor, of which a method asks no more than it needs. */
    interface Factor {
        Matrix leadingColumns(int count);

        Matrix covariance();
    }

    Profile profile();

    /**
     * The function's moments.
     *
     * @throws UnsuitableException if the method cannot serve this function
     */
    Moments moments(RandomFunction function, Factor factor);

    /**
     * The method's points for N(0, I) in this many dimensions, if it has points.
     *
     * @throws UnsuitableException if it does not exist there
     */
    default Optional<PointSet> points(int dimension) {
        return Optional.empty();
    }

    /** The method for one block of a model. Only an adaptive method looks at the block. */
    default Transform adaptedTo(Nominal block) {
        return this;
    }

    /** What the user should know of the method in this many dimensions. */
    default Optional<String> warning(int dimension) {
        return Optional.empty();
    }

    /**
     * The method for Student's t of the same covariance. One of degree 3 or less is the same as for a Gaussian.
     *
     * @throws UnsuitableException if there is none
     */
    default Transform underStudent(double dof) {
        return this;
    }

    /** The seed of a method that draws random numbers at run time. */
    default OptionalInt generatorSeed() {
        return OptionalInt.empty();
    }
}
