package sigmaforge.codegen.algorithm.rule;

import java.util.Optional;

/** A way to integrate against N(0, I) with finitely many points. */
public interface Rule {
    Profile profile();

    /**
     * The points in a number of dimensions that the profile allows. They are the same to the bit on every machine.
     *
     * @throws UnsuitableException if the rule's arguments do not suit the dimension
     */
    PointSet points(int dimension);

    /** The rule for one block of a model. Only an adaptive rule looks at the block. */
    default Rule adaptedTo(Nominal block) {
        return this;
    }

    /** What the user should know of the points in this many dimensions. */
    default Optional<String> warning(int dimension) {
        return Optional.empty();
    }
}
