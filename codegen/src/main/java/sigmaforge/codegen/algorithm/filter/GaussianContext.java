package sigmaforge.codegen.algorithm.filter;

import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algorithm.filter.Modifier.NoiseStage;
import sigmaforge.codegen.algorithm.form.Uncertainty;
import sigmaforge.codegen.algorithm.function.Bindings;
import sigmaforge.codegen.algorithm.function.Bound;
import sigmaforge.codegen.algorithm.function.RandomFunction;
import sigmaforge.codegen.algorithm.moments.Moments;
import sigmaforge.codegen.algorithm.routine.EstimateRegion;
import sigmaforge.codegen.algorithm.routine.RoutineContext;
import sigmaforge.codegen.program.Routine;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Nodes;
import sigmaforge.modeldsl.model.Block;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Noise;
import sigmaforge.modeldsl.model.Variable;

/** The context of one routine of a Gaussian filter. It applies the modifiers that scale noise or listen to the estimate. */
public final class GaussianContext extends RoutineContext {
    private final GaussianFilter filter;

    GaussianContext(GaussianFilter filter, EstimateRegion region, Tape.Goal goal) {
        super(filter.model(), filter.design().form(), region, goal);
        this.filter = filter;
    }

    public GaussianFilter filter() {
        return filter;
    }

    @Override
    public Bindings bindings() {
        return bindings(NoiseStage.Source.STEP);
    }

    @Override
    public Matrix priorCovariance() {
        return bindings(NoiseStage.Source.PRIOR).covariance(model().prior());
    }

    private Bindings bindings(NoiseStage.Source source) {
        return super.bindings()
                .within(Bound.of(model()))
                .withSpreadsTimes(filter.design()
                        .modifiers(NoiseStage.class)
                        .mapToDouble(stage -> stage.covariancePerSpread(source))
                        .reduce(1, (a, b) -> a * b));
    }

    /** The block's function about any value of the states. */
    RandomFunction function(Block block, NoiseStage.Source source, List<Expr> centre) {
        RandomFunction function = RandomFunction.of(
                block,
                bindings(source),
                states(),
                centre,
                filter.design().in(block).augmented());
        tape().stage("noise", "Check the spreads of the noise.", List.of());
        nameLets(block, centre);
        return function;
    }

    private void nameLets(Block block, List<Expr> centre) {
        List<Expr> noises =
                Variable.symbols(block.noises().stream().map(Noise::variable).toList());
        Bindings atMean = bindings()
                .with(Variable.symbols(states().variables()), centre)
                .with(noises, Collections.nCopies(noises.size(), tape().graph().zero()));
        Set<Expr> used = new HashSet<>(Nodes.under(
                block.equations().stream().flatMap(e -> e.value().stream()).toList()));
        for (Model.Let let : model().lets()) {
            if (let.value().stream().allMatch(value -> value.isConstant() || used.contains(value))) {
                tape().name(let.name(), atMean.resolve(let.value()));
            }
        }
    }

    /**
     * Propagates the covariance through a step with these moments, checks the result, stores it, and ends the routine.
     *
     * @param continues whether other steps of the same prediction may have come before it
     */
    public Routine commitStep(List<Expr> newMean, Moments step, boolean continues) {
        Uncertainty result = uncertainty().propagated(step);
        check(newMean, result);
        tell(listener -> listener.stepped(this, newMean, step, continues));
        return replace(newMean, result);
    }

    /** Stores a checked estimate that does not come from a reading, and ends the routine. */
    Routine replace(List<Expr> newMean, Uncertainty result) {
        tell(listener -> listener.replaced(this, newMean, result));
        filter.advanceGenerator(tape());
        return store(newMean, result);
    }

    void tell(Consumer<Modifier.Listener> event) {
        filter.design().modifiers(Modifier.Listener.class).forEach(event);
    }
}
