package sigmaforge.codegen.offline.gradient;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import sigmaforge.codegen.JavaSource;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algorithm.filter.Design;
import sigmaforge.codegen.algorithm.filter.GaussianDesign;
import sigmaforge.codegen.algorithm.form.Form;
import sigmaforge.codegen.algorithm.function.Manifold;
import sigmaforge.codegen.algorithm.modifier.FixedLag;
import sigmaforge.codegen.algorithm.modifier.Scoring;
import sigmaforge.codegen.algorithm.routine.EstimateRegion;
import sigmaforge.codegen.algorithm.routine.FilterProgram;
import sigmaforge.codegen.algorithm.routine.RoutineContext;
import sigmaforge.codegen.algorithm.rule.UnsuitableException;
import sigmaforge.codegen.emit.FilterWriter;
import sigmaforge.codegen.passes.optimise.Optimiser;
import sigmaforge.codegen.program.Buffer;
import sigmaforge.codegen.program.Routine;
import sigmaforge.codegen.program.Tape;
import sigmaforge.codegen.recipe.Programs;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.modeldsl.diagnostics.Diagnostic;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.graph.TooLargeException;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Sensor;
import sigmaforge.modeldsl.model.Type;

/** Generates a {@link ScoredEstimator}: the routines of the filter that flies, each with its derivative. */
public final class ScoredGenerator {
    static final String PACKAGE = "scored";

    /** What the estimate is compared with the truth by. */
    public enum Comparison {
        NONE,
        /** The terms of the error under the filter's covariance. */
        DENSITY,
        /** The error itself in place of z, and 0 in place of log σ. */
        ERROR
    }

    private final Model model;
    private final Design design;

    public ScoredGenerator(Model model, Design design) {
        this.model = model;
        this.design = design instanceof GaussianDesign gaussian
                ? gaussian.without(FixedLag.class)
                        .with(design.form() == Form.NO_PRIOR ? new DiffuseScoring() : new Scoring())
                : design;
    }

    /**
     * The source of the filter.
     *
     * @param varied the indices of the params that derivatives can be taken in; with none, it computes no derivatives
     */
    public JavaSource generate(Set<Integer> varied, Comparison comparison) {
        return refusing(model, design, () -> {
            FilterProgram plain = Programs.of(model, design);
            FilterProgram program = plain.rewritten(plain.auxiliary(), this::scored);
            if (comparison != Comparison.NONE) {
                program = program.with(new FilterProgram.Hook(
                        "runComparison", "Compares the estimate with the truth.", compared(comparison), false));
            }
            String name = model.name() + (varied.isEmpty() ? "Score" : "Gradient");
            FilterWriter.Identity identity = new FilterWriter.Identity(PACKAGE, name, "scored", "scored filter", 0);
            FilterProgram whole = varied.isEmpty() ? program : differentiated(program, varied);
            return new JavaSource(
                    PACKAGE,
                    name,
                    FilterWriter.write(whole, identity, ScoredEstimator.class).source());
        });
    }

    /** Generates a source, and turns any failure into an error for the user. */
    static JavaSource refusing(Model model, Design design, Supplier<JavaSource> generator) {
        try {
            return generator.get();
        } catch (UnsuitableException e) {
            throw new BadInputException(e.at(design.at()));
        } catch (TooLargeException e) {
            throw new BadInputException(Diagnostic.error(
                    model.at(),
                    "with its derivatives, the filter is past the limit on generated size: it would have "
                            + e.getMessage(),
                    "tune with a method that has fewer points, as with --filter ekf"));
        }
    }

    private FilterProgram differentiated(FilterProgram program, Set<Integer> varied) {
        SensitivityMemory memory = new SensitivityMemory(model, program.auxiliary(), varied);
        return program.rewritten(memory.size(), (routine, sensor) -> ForwardMode.of(routine, memory));
    }

    private Routine scored(Routine routine, Optional<Sensor> updating) {
        return updating.map(model.sensors()::indexOf)
                .map(sensor -> MarginalLikelihood.reported(
                        Scoring.overrulable(routine, sensor), Scoring.TERMS.at(Scoring.start(model, sensor) + 1)))
                .orElseGet(() -> MarginalLikelihood.reseedable(routine));
    }

    /** A component without a truth becomes an independent one with no error and unit variance, whose terms are 0. */
    private Routine compared(Comparison comparison) {
        RoutineContext context = new RoutineContext(model, design.form(), EstimateRegion.REPORTED, Tape.Goal.SPEED);
        Tape tape = context.tape();
        Graph graph = tape.graph();
        Manifold states = new Manifold(model.stateVariables());
        List<Expr> truth = states.inSi(new Buffer.Named("this.truth").from(0).load(tape, states.size()));
        List<Expr> known = states.each(truth, (i, part) -> {
            List<Expr> numbers = part.stream()
                    .map(value -> value.abs().lessThan(Double.MAX_VALUE))
                    .toList();
            return states.variables().get(i).type().kind() == Type.Kind.QUATERNION
                    ? Collections.nCopies(
                            3, graph.all(numbers).and(graph.dot(part, part).greaterThan(0)))
                    : numbers;
        });
        List<Expr> difference = states.minus(states.canonical(truth), context.mean());
        int n = known.size();
        Matrix error = Matrix.of(tape, n, 1, (i, j) -> known.get(i).select(difference.get(i), graph.zero()));
        Matrix unit = Matrix.identity(tape, n);
        Matrix covariance = comparison == Comparison.DENSITY ? context.covariance() : unit;
        Matrix masked = Matrix.of(
                tape, n, n, (i, j) -> known.get(i).and(known.get(j)).select(covariance.get(i, j), unit.get(i, j)));
        tape.store(Scoring.TERMS, Scoring.start(model, model.sensors().size()), Scoring.terms(error, masked));
        return Optimiser.optimise(tape.routine());
    }
}
