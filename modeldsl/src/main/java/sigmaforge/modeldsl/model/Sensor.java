package sigmaforge.modeldsl.model;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/**
 * A source of readings. In its block, dt is the length of the last step.
 *
 * @param inputs the values that arrive with each reading
 */
public record Sensor(
        String name, String comment, List<Variable> inputs, Block block, Optional<Gate> gate, Optional<Late> late) {
    /**
     * Rejects a reading whose NIS is beyond the χ² quantile of this probability.
     *
     * @param recoverAfter the number of rejections in a row after which the next reading is accepted
     * @param recoverAfterSeconds or else the time for which those must have lasted
     */
    public record Gate(double probability, OptionalInt recoverAfter, OptionalDouble recoverAfterSeconds) {
        public boolean recovers() {
            return recoverAfter.isPresent() || recoverAfterSeconds.isPresent();
        }
    }

    /**
     * Fuses readings that are up to {@code limit} seconds old.
     *
     * @param history how many steps and readings the filter must remember, if the modeller says
     */
    public record Late(double limit, OptionalInt history) {}

    public List<Variable> channels() {
        return block.targets();
    }
}
