package sigmaforge.modeldsl.model;

import java.util.Optional;
import java.util.OptionalDouble;

/**
 * The dynamics. A model with no dynamics block has the step that leaves each state as it is.
 *
 * @param period the fixed length of a step in seconds, if it has one
 * @param block for a flow, its Euler-Maruyama step, which is right only for a short dt
 */
public record Step(String comment, OptionalDouble period, Block block, Optional<Flow> flow) {}
