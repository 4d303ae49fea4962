package sigmaforge.modeldsl.model;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import sigmaforge.modeldsl.diagnostics.Location;
import sigmaforge.modeldsl.graph.Expr;

/**
 * A source of readings. In its block, dt is the length of the last step.
 *
 * @param inputs the values that arrive with each reading
 */
public record Sensor(
        String name,
        String comment,
        List<Variable> inputs,
        Block block,
        Optional<Gate> gate,
        Optional<Late> late,
        Optional<When> when) {
    /**
     * Skips a reading unless a condition holds.
     *
     * @param holds in terms of params, inputs, t, dt, the states, the channels' symbols and the flags
     * @param started for each sensor that the condition asks about, by name, a flag: 1 once it has started, else 0
     * @param followsEstimate whether it depends on what has been fused, so that a late reading can change its verdict
     */
    public record When(Location at, Expr holds, Map<String, Expr> started, boolean followsEstimate) {}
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
