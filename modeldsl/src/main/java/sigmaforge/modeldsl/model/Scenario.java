package sigmaforge.modeldsl.model;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import sigmaforge.modeldsl.diagnostics.Location;
import sigmaforge.modeldsl.graph.Expr;

/**
 * A simulated truth. Its expressions are in terms of t, params and the true states.
 *
 * @param tick the time between rows in seconds
 * @param inputs for the symbols of inputs and sensors' inputs, their values; an input that has none keeps its initial one
 * @param truth for the symbols of states, their true start; a state that has none is drawn from the prior
 * @param params for the symbols of params, the values that differ in the truth
 * @param samplings one for each sensor that is sampled, in the order in which the sensors are declared
 */
public record Scenario(
        String name,
        Location at,
        double duration,
        double tick,
        Map<Expr, Expr> inputs,
        Map<Expr, Expr> truth,
        Map<Expr, Double> params,
        List<Sampling> samplings,
        Optional<Loss> loss) {

    /** How the sensor of this index is read: every {@code period} seconds, with these faults. */
    public record Sampling(int sensor, double period, List<Fault> faults) {}

    /**
     * When a run counts as lost, tested at the last tick.
     *
     * @param errors the condition's symbols for the estimate less the truth, one for each row of the covariance
     */
    public record Loss(Expr condition, List<Expr> errors) {}

    /** Something wrong with the readings taken from {@code from} until {@code to}, which may be infinite. */
    public record Fault(Effect effect, double from, double to) {}

    /** What a fault does to a reading. */
    public sealed interface Effect {}

    /** With this probability, the reading's noise is {@code scale} times as large. */
    public record Outliers(double probability, double scale) implements Effect {}

    /** With this probability, the reading is missing. */
    public record Dropout(double probability) implements Effect {}

    /** The reading keeps its time, but arrives this many seconds later. */
    public record Delay(double seconds) implements Effect {}

    /** The sensor's channel of this index is moved by an error. */
    public record Bias(int channel, List<Expr> error) implements Effect {}
}
