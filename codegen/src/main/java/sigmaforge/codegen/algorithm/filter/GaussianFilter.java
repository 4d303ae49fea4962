package sigmaforge.codegen.algorithm.filter;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.stream.Stream;
import sigmaforge.codegen.algorithm.function.Bound;
import sigmaforge.codegen.algorithm.routine.EstimateRegion;
import sigmaforge.codegen.algorithm.routine.FilterProgram;
import sigmaforge.codegen.algorithm.routine.Recovery;
import sigmaforge.codegen.algorithm.routine.Restart;
import sigmaforge.codegen.program.Memory;
import sigmaforge.codegen.program.Region;
import sigmaforge.codegen.program.Routine;
import sigmaforge.codegen.program.Slot;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Sensor;
import sigmaforge.runtime.random.Draws;

/**
 * Runs a Gaussian filter on symbols, once for each of its routines. Its auxiliary state holds each modifier's memory and
 * counters in turn, and then the random generator of a method that draws. Snapshots depend on that order.
 */
public final class GaussianFilter {
    private final Model model;
    private final GaussianDesign design;
    private final EstimateRegion estimate;
    private final Map<Modifier, Region> memories = new HashMap<>();
    private final OptionalInt seed;
    private final Region generator;

    public GaussianFilter(Model model, GaussianDesign design) {
        this(model, design, EstimateRegion.REPORTED, 0);
    }

    /** A filter whose estimate is anywhere, and whose own auxiliary state starts at this index, as in a bank of filters. */
    public GaussianFilter(Model model, GaussianDesign design, EstimateRegion estimate, int auxiliaryStart) {
        this.model = model;
        this.design = design;
        this.estimate = estimate;
        Region next = Memory.AUXILIARY.from(auxiliaryStart);
        for (Modifier modifier : design.modifiers()) {
            memories.put(modifier, next);
            next = next.after(modifier.memorySize(model) + modifier.counters().size());
        }
        generator = next;
        // The blocks that draw share one generator, which all their seeds decide.
        seed = Stream.concat(
                        Stream.of(model.step().block()),
                        model.sensors().stream().map(Sensor::block))
                .flatMapToInt(block -> design.in(block).transform().generatorSeed().stream())
                .distinct()
                .reduce((mixed, own) -> 31 * mixed + own);
    }

    public Model model() {
        return model;
    }

    public GaussianDesign design() {
        return design;
    }

    public Region memoryOf(Modifier modifier) {
        return Objects.requireNonNull(memories.get(modifier));
    }

    /** The slot of one of the modifier's {@link Modifier#counters}. */
    public Slot counter(Modifier modifier, String name) {
        return memoryOf(modifier)
                .at(modifier.memorySize(model) + modifier.counters().indexOf(name));
    }

    /** Whether the auxiliary state ends with a random generator. */
    public boolean draws() {
        return seed.isPresent();
    }

    public int auxiliarySize() {
        return generator.start() + (draws() ? Draws.STATE_SIZE : 0);
    }

    /** Starts a routine. */
    public GaussianContext context(Tape.Goal goal) {
        return new GaussianContext(this, estimate, goal);
    }

    public FilterProgram program() {
        List<FilterProgram.Update> updates = model.sensors().stream()
                .map(sensor -> SensorUpdate.routines(this, sensor))
                .toList();
        FilterProgram.Pass step = step(Tape.Goal.COMMON_CASE);
        List<FilterProgram.Part> parts = new ArrayList<>();
        if (step.routine().isForCommonCase()) {
            parts.add(new FilterProgram.Hook(
                    "runGeneralStep",
                    "The step for an estimate that is wide, or near a bound.",
                    step(Tape.Goal.SIZE).routine(),
                    false));
        }
        if (!Bound.of(model).isEmpty()) {
            parts.addAll(Truncation.hooks(this));
        }
        for (Modifier modifier : design.modifiers()) {
            parts.addAll(modifier.parts(this));
            modifier.counters()
                    .forEach(name -> parts.add(new FilterProgram.Counter(
                            name, counter(modifier, name).index())));
        }
        parts.addAll(Recovery.hooks(model, this::context, (context, widening) -> {
            context.tell(listener -> listener.recovered(context, widening.residual()));
            return context.commitStep(context.mean(), widening, true);
        }));
        parts.addAll(Restart.hooks(this::context, this::restart));
        return new FilterProgram(
                model, design.form(), auxiliarySize(), Prediction.inSubsteps(model, design), step, updates, parts);
    }

    private FilterProgram.Pass step(Tape.Goal goal) {
        GaussianContext context = context(goal);
        Prediction prediction = Prediction.of(context);
        List<Expr> mean = context.asNextMean(prediction.mean());
        context.tape().stage("mean", "Predict the mean.", mean);
        boolean continues = model.step().period().isPresent()
                || Prediction.inSubsteps(model, design).isPresent();
        return prediction
                .method()
                .pass(context.commitStep(mean, prediction.moments(), continues), prediction.function());
    }

    private Routine restart(GaussianContext context, Restart restart) {
        Tape tape = context.tape();
        if (restart.cause() == Restart.Cause.SET_STATE) {
            context.tell(listener -> listener.replaced(context, restart.mean(), restart.uncertainty()));
            tape.store(estimate.mean(), restart.mean());
            return context.end("store", "Store the new mean.");
        }
        context.check(restart.mean(), restart.uncertainty());
        if (restart.isPrior()) {
            seed.ifPresent(value -> tape.store(generator.at(0), tape.graph().constant(value)));
        }
        return context.replace(restart.mean(), restart.uncertainty());
    }

    /** Advances the generator, so that the next routine draws other numbers. */
    void advanceGenerator(Tape tape) {
        if (draws()) {
            tape.store(generator.at(1), tape.load(generator.at(1)).plus(1));
        }
    }
}
