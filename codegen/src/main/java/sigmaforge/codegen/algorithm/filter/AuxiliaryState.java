package sigmaforge.codegen.algorithm.filter;

import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sigmaforge.codegen.algebra.Packing;
import sigmaforge.codegen.algebra.Triangle;
import sigmaforge.codegen.algorithm.form.Uncertainty;
import sigmaforge.codegen.algorithm.function.Manifold;
import sigmaforge.codegen.algorithm.modifier.AdditiveFusion;
import sigmaforge.codegen.algorithm.modifier.FixedLag;
import sigmaforge.codegen.algorithm.modifier.Iteration;
import sigmaforge.codegen.algorithm.modifier.Rounding;
import sigmaforge.codegen.algorithm.modifier.StrongTracking;
import sigmaforge.codegen.algorithm.smoothing.AffineTransition;
import sigmaforge.codegen.program.Buffer;
import sigmaforge.codegen.program.Slot;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Sensor;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.runtime.random.Draws;

/**
 * What a recipe keeps between steps, beside the estimate. Snapshots depend on the order: the last prediction's spread
 * and mean, each sensor's recent innovations, the steps back of a lag, and the random generator. A part that the recipe does not use has no size.
 */
final class AuxiliaryState {
    private final Model model;
    private final Design design;
    private final int errorSize;

    AuxiliaryState(Model model, Design design) {
        this.model = model;
        this.design = design;
        errorSize = Variable.errorSize(model.stateVariables());
    }

    int size() {
        int stepsBack = design.modifier(FixedLag.class)
                .map(lag -> 1 + lag.steps() * (1 + AffineTransition.size(new Manifold(model.stateVariables()))))
                .orElse(0);
        return lagStart() + stepsBack + (draws() ? Draws.STATE_SIZE : 0);
    }

    boolean draws() {
        return seed().isPresent();
    }

    boolean lags() {
        return design.modifier(FixedLag.class).isPresent();
    }

    int lagStart() {
        return fadingStart(model.sensors().size());
    }

    /** The step back through the latest prediction. The runtime looks after the older ones. */
    Packing backwardTransition(Tape tape) {
        return new Packing(tape, Buffer.Named.AUXILIARY, lagStart());
    }

    /** Whether readings are linearised about the last prediction. A modifier that chooses its own place comes first. */
    boolean hasPrediction() {
        return design.modifier(AdditiveFusion.class).isPresent()
                && design.modifier(Iteration.class).isEmpty()
                && design.modifier(Rounding.class).isEmpty();
    }

    List<Expr> predictedMean(Tape tape) {
        return slots(Triangle.index(errorSize, 0), fadingStart(0)).stream()
                .map(tape::load)
                .toList();
    }

    Uncertainty predictedUncertainty(Tape tape) {
        return design.form().load(tape, Buffer.Named.AUXILIARY, errorSize);
    }

    void storePrediction(Tape tape, List<Expr> mean, Uncertainty uncertainty) {
        if (hasPrediction()) {
            uncertainty.store(Buffer.Named.AUXILIARY);
            tape.store(Buffer.Named.AUXILIARY, Triangle.index(errorSize, 0), mean);
        }
    }

    /** The memory of strong tracking for one sensor. */
    List<Slot> fading(Sensor sensor) {
        int index = model.sensors().indexOf(sensor);
        return slots(fadingStart(index), fadingStart(index + 1));
    }

    void seedGenerator(Tape tape) {
        seed().ifPresent(seed -> tape.store(
                Buffer.Named.AUXILIARY.at(size() - Draws.STATE_SIZE),
                tape.graph().constant(seed)));
    }

    /** Moves the generator on, so that the next routine draws other numbers. */
    void spendDraws(Tape tape) {
        if (seed().isPresent()) {
            Slot spent = Buffer.Named.AUXILIARY.at(size() - 1);
            tape.store(spent, tape.load(spent).plus(1));
        }
    }

    /** The blocks that draw share one generator, which all their seeds decide. */
    private OptionalInt seed() {
        return Stream.concat(
                        Stream.of(model.step().block()),
                        model.sensors().stream().map(Sensor::block))
                .flatMapToInt(block -> design.in(block).transform().generatorSeed().stream())
                .distinct()
                .reduce((mixed, seed) -> 31 * mixed + seed);
    }

    private int fadingStart(int sensor) {
        int prediction = hasPrediction() ? Triangle.index(errorSize, 0) + Variable.size(model.stateVariables()) : 0;
        int perChannel = design.modifier(StrongTracking.class).isPresent() ? StrongTracking.KEPT_PER_CHANNEL : 0;
        return prediction
                + model.sensors().stream()
                        .limit(sensor)
                        .mapToInt(earlier -> perChannel * Variable.errorSize(earlier.channels()))
                        .sum();
    }

    private static List<Slot> slots(int from, int to) {
        return IntStream.range(from, to).mapToObj(Buffer.Named.AUXILIARY::at).toList();
    }
}
