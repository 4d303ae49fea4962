package sigmaforge.codegen.algorithm.routine;

import java.util.List;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algorithm.form.Form;
import sigmaforge.codegen.algorithm.form.Uncertainty;
import sigmaforge.codegen.algorithm.function.Bindings;
import sigmaforge.codegen.algorithm.function.Manifold;
import sigmaforge.codegen.passes.optimise.Optimiser;
import sigmaforge.codegen.program.Buffer;
import sigmaforge.codegen.program.Memory;
import sigmaforge.codegen.program.Region;
import sigmaforge.codegen.program.Routine;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.runtime.Status;

/** One routine's view of a filter: the model's symbols bound to memory, the estimate, and the way to replace it. */
public class RoutineContext {
    /** Far enough below overflow that products of entries which pass it cannot have overflowed unseen. */
    private static final double MAX_MAGNITUDE = 1e300;

    private final Model model;
    private final Form form;
    private final EstimateRegion region;
    private final Tape tape;
    private final Manifold states;
    private final List<Expr> mean;
    private final Uncertainty uncertainty;
    private Bindings bindings;

    /** For a filter that stores its covariance as it is. */
    public RoutineContext(Model model, Tape.Goal goal) {
        this(model, Form.COVARIANCE, EstimateRegion.REPORTED, goal);
    }

    public RoutineContext(Model model, Form form, EstimateRegion region, Tape.Goal goal) {
        this.model = model;
        this.form = form;
        this.region = region;
        tape = new Tape(goal);
        states = new Manifold(model.stateVariables());
        mean = load(model.stateVariables(), region.mean());
        uncertainty = form.load(tape, region.uncertainty(), states.errorSize());
        bindings = Bindings.ofClock(
                tape, model, tape.name("t", tape.load(Memory.TIME)), tape.name("dt", tape.load(Memory.DT)));
        bind(model.paramVariables(), Memory.PARAMS);
        bind(model.allInputVariables(), Memory.INPUTS);
    }

    public final Model model() {
        return model;
    }

    public final Form form() {
        return form;
    }

    public final Tape tape() {
        return tape;
    }

    public final Manifold states() {
        return states;
    }

    public final List<Expr> mean() {
        return mean;
    }

    public final Uncertainty uncertainty() {
        return uncertainty;
    }

    public final Matrix covariance() {
        return uncertainty.covariance();
    }

    /** Binds everything but the states and the noise. */
    public Bindings bindings() {
        return bindings;
    }

    public final List<Expr> priorMean() {
        return states.canonical(bindings.resolve(
                model.states().stream().flatMap(state -> state.mean().stream()).toList()));
    }

    public Matrix priorCovariance() {
        return bindings.covariance(model.prior());
    }

    /** Binds the variables to the start of an array that holds them in their declared units. */
    final void bind(List<Variable> variables, Buffer array) {
        bindings = bindings.with(
                Variable.symbols(variables), new Manifold(variables).inSi(load(variables, array.from(0))));
    }

    /** The variables as an array holds them, under the model's names. */
    final List<Expr> load(List<Variable> variables, Region from) {
        return new Manifold(variables)
                .each(
                        from.load(tape, Variable.size(variables)),
                        (i, part) -> tape.name(variables.get(i).name(), part));
    }

    /** A new mean in canonical form, under the states' names. */
    public final List<Expr> asNextMean(List<Expr> value) {
        return states.each(
                states.canonical(value),
                (i, part) -> tape.name("next_" + states.variables().get(i).name(), part));
    }

    /** Refuses the routine unless the new estimate, and any other values that it will store, are finite and valid. */
    public final void check(List<Expr> values, Uncertainty result) {
        Expr magnitude = tape.name("magnitude", tape.graph().sum(values).abs().plus(result.magnitude()));
        tape.stage(
                "estimate",
                "Compute the mean and the variances. The covariances follow once these are known to be finite.",
                List.of(magnitude));
        result.countProtections(uncertainty);
        tape.require(isModerate(magnitude), Status.UNDEFINED);
        tape.require(result.valid(), Status.NOT_POSITIVE_DEFINITE);
        tape.stage("check", "Refuse an invalid result. Nothing has changed so far.", List.of());
    }

    public final void check(List<Expr> values, Matrix covariance) {
        check(values, form.of(covariance));
    }

    /** The condition that a magnitude is neither NaN nor near overflow. */
    static Expr isModerate(Expr magnitude) {
        return magnitude.lessThan(MAX_MAGNITUDE);
    }

    /** Stores the new estimate, which must have been checked, and ends the routine. */
    public final Routine store(List<Expr> newMean, Uncertainty result) {
        tape.takeCounts().forEach(tape::add);
        region.store(tape, newMean, result);
        return end("store", "Store the new estimate.");
    }

    public final Routine store(List<Expr> newMean, Matrix covariance) {
        return store(newMean, form.of(covariance));
    }

    /** Ends the routine, and with it its last stage. */
    public final Routine end(String stage, String description) {
        tape.stage(stage, description, List.of());
        return Optimiser.optimise(tape.routine());
    }
}
