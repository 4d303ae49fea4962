package sigmaforge.codegen.algorithm.filter;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algorithm.form.Uncertainty;
import sigmaforge.codegen.algorithm.function.Bindings;
import sigmaforge.codegen.algorithm.function.Manifold;
import sigmaforge.codegen.algorithm.function.RandomFunction;
import sigmaforge.codegen.algorithm.modifier.Student;
import sigmaforge.codegen.algorithm.moments.Moments;
import sigmaforge.codegen.algorithm.smoothing.AffineTransition;
import sigmaforge.codegen.passes.optimise.Optimiser;
import sigmaforge.codegen.program.Buffer;
import sigmaforge.codegen.program.Routine;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.graph.Nodes;
import sigmaforge.modeldsl.graph.Quaternion;
import sigmaforge.modeldsl.model.Block;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Noise;
import sigmaforge.modeldsl.model.Type;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.runtime.Status;

/** One routine's view of the filter: the model's symbols bound to its memory, and the way to change the estimate. */
final class RoutineContext {
    /** Far enough below overflow that products of entries which pass it cannot have overflowed unseen. */
    private static final double MAX_MAGNITUDE = 1e300;

    private final Model model;
    private final Design design;
    private final Tape tape;
    private final Manifold states;
    private final List<Expr> mean;
    private final Uncertainty uncertainty;
    private final AuxiliaryState auxiliary;
    private Bindings scope;

    RoutineContext(Model model, Design design, Tape.Goal goal) {
        this.model = model;
        this.design = design;
        tape = new Tape(goal);
        auxiliary = new AuxiliaryState(model, design);
        states = new Manifold(model.stateVariables());
        mean = load(model.stateVariables(), Memory.STATE, 0);
        uncertainty = design.form().load(tape, Memory.UNCERTAINTY, states.errorSize());
        // A fixed period is a constant, and one node with every other constant of its value.
        Expr dt = model.dt().isConstant()
                ? tape.graph().constant(model.dt().value())
                : tape.name("dt", tape.load(Memory.DT));
        scope = new Bindings(tape)
                .with(List.of(model.time(), model.dt()), List.of(tape.name("t", tape.load(Memory.TIME)), dt));
        scope = scope.withSpreadsTimes(covariancePerSpread(Student::processDof));
        bind(model.paramVariables(), Memory.PARAMS);
        bind(model.inputVariables(), Memory.INPUTS);
    }

    Tape tape() {
        return tape;
    }

    Bindings scope() {
        return scope;
    }

    Manifold states() {
        return states;
    }

    List<Expr> mean() {
        return mean;
    }

    Uncertainty uncertainty() {
        return uncertainty;
    }

    AuxiliaryState auxiliary() {
        return auxiliary;
    }

    /** The mean that the caller gave, in canonical form. The routine is refused if it has none. */
    List<Expr> givenMean() {
        List<Expr> given = Matrix.in(tape, Memory.STAGING, states.size(), 1).column(0);
        List<Expr> canonical = states.each(given, (i, part) -> {
            Type type = states.variables().get(i).type();
            if (type.kind() == Type.Kind.QUATERNION) {
                // A square that overflows or underflows would scale the quaternion to another length than 1.
                Expr square = Quaternion.of(part).squaredNorm();
                tape.require(isModerate(square.plus(square.reciprocal())), Status.OUT_OF_RANGE);
            }
            return type.canonical(part);
        });
        tape.require(isModerate(tape.graph().sum(canonical).abs()), Status.OUT_OF_RANGE);
        return canonical;
    }

    /** The covariance of the model's prior. */
    Matrix prior() {
        return scope.withSpreadsTimes(covariancePerSpread(Student::dof)).covariance(model.prior());
    }

    private double covariancePerSpread(ToDoubleFunction<Student> dof) {
        return design.modifier(Student.class)
                .map(student -> student.covariancePerSpread(dof.applyAsDouble(student)))
                .orElse(1.0);
    }

    /** Lets the variables stand for the start of an array that holds them in their declared units. */
    void bind(List<Variable> variables, Buffer array) {
        scope = scope.with(Variable.symbols(variables), inSi(variables, load(variables, array, 0)));
    }

    /** The variables as an array holds them, under the modeller's names. */
    List<Expr> load(List<Variable> variables, Buffer array, int offset) {
        List<Expr> values = new ArrayList<>();
        for (Variable variable : variables) {
            int first = offset + values.size();
            values.addAll(tape.name(
                    variable.name(),
                    IntStream.range(first, first + variable.type().size())
                            .mapToObj(i -> tape.load(array.at(i)))
                            .toList()));
        }
        return values;
    }

    static List<Expr> inSi(List<Variable> variables, List<Expr> declared) {
        return new Manifold(variables)
                .each(
                        declared,
                        (i, part) -> part.stream()
                                .map(value ->
                                        value.times(variables.get(i).unit().scale()))
                                .toList());
    }

    /** The block's function about the present estimate. */
    RandomFunction function(Block block) {
        return function(block, mean);
    }

    /** The block's function about any value of the states. */
    RandomFunction function(Block block, List<Expr> centre) {
        boolean sensed =
                model.sensors().stream().anyMatch(sensor -> sensor.block().equals(block));
        Bindings own = sensed ? scope.withSpreadsTimes(covariancePerSpread(Student::sensorDof)) : scope;
        RandomFunction function =
                RandomFunction.of(block, own, states, centre, design.in(block).augmented());
        tape.stage("noise", "Check the spreads of the noise.", List.of());
        nameLets(block, centre);
        return function;
    }

    private void nameLets(Block block, List<Expr> centre) {
        List<Expr> noises =
                Variable.symbols(block.noises().stream().map(Noise::variable).toList());
        Bindings atMean = scope.with(Variable.symbols(states.variables()), centre)
                .with(noises, Collections.nCopies(noises.size(), tape.graph().zero()));
        Set<Expr> used = new HashSet<>(Nodes.under(
                block.equations().stream().flatMap(e -> e.value().stream()).toList()));
        for (Model.Let let : model.lets()) {
            if (let.value().stream().allMatch(value -> value.isConstant() || used.contains(value))) {
                tape.name(let.name(), atMean.resolve(let.value()));
            }
        }
    }

    /** Gives a new mean the states' names, after a prefix. */
    List<Expr> named(String prefix, List<Expr> newMean) {
        return states.each(
                newMean,
                (i, part) -> tape.name(prefix + "_" + states.variables().get(i).name(), part));
    }

    /** Refuses the routine unless the new estimate, and whatever else it will store, is sound. */
    void check(List<Expr> values, Uncertainty result) {
        Graph graph = tape.graph();
        Expr magnitude = tape.name("magnitude", graph.sum(values).abs().plus(result.magnitude()));
        tape.stage(
                "estimate", "Compute as much of the new estimate as shows whether it is finite.", List.of(magnitude));
        tape.require(isModerate(magnitude), Status.UNDEFINED);
        tape.require(result.valid(), Status.NOT_POSITIVE_DEFINITE);
        tape.stage("check", "Refuse a result that is not sound. Nothing has changed so far.", List.of());
    }

    /** The condition that a magnitude is neither NaN nor near overflow. */
    static Expr isModerate(Expr magnitude) {
        return magnitude.lessThan(MAX_MAGNITUDE);
    }

    /** Stores the new estimate, which must have been checked, and ends the routine. */
    Routine store(List<Expr> newMean, Uncertainty result) {
        auxiliary.storePrediction(tape, newMean, result);
        return storeCorrected(newMean, result);
    }

    /** The same for a reading, which leaves the prediction that other readings may be linearised about. */
    Routine storeCorrected(List<Expr> newMean, Uncertainty result) {
        auxiliary.spendDraws(tape);
        tape.store(Memory.STATE, 0, newMean);
        result.store(Memory.UNCERTAINTY);
        return end("store", "Store the new estimate.");
    }

    /** Ends the routine, and with it its last stage. */
    Routine end(String stage, String description) {
        tape.stage(stage, description, List.of());
        return Optimiser.optimise(tape.routine());
    }

    /** Checks the new estimate, stores it, and ends the routine. */
    Routine commit(List<Expr> newMean, Uncertainty result) {
        check(newMean, result);
        return store(newMean, result);
    }

    /**
     * The same for a step with these moments, through which a lag keeps the way back.
     *
     * @param continues whether other steps of the same prediction may have come before it
     */
    Routine commitStep(List<Expr> newMean, Moments step, boolean continues) {
        Uncertainty result = uncertainty.propagated(step);
        check(newMean, result);
        if (auxiliary.lags()) {
            AffineTransition back = AffineTransition.back(states, mean, uncertainty, step, newMean);
            (continues ? newestBackwardTransition().of(back) : back)
                    .checked()
                    .write(auxiliary.backwardTransition(tape));
            tape.stage("reverse", "Keep the way back through the step.", List.of());
        }
        return store(newMean, result);
    }

    /** Lets a lag know that the covariance is about to be multiplied by this factor. */
    void noteWidening(Expr factor) {
        if (auxiliary.lags()) {
            newestBackwardTransition()
                    .of(AffineTransition.backFromWidening(states, mean, uncertainty, factor))
                    .write(auxiliary.backwardTransition(tape));
        }
    }

    private AffineTransition newestBackwardTransition() {
        return AffineTransition.read(states, auxiliary.backwardTransition(tape));
    }
}
