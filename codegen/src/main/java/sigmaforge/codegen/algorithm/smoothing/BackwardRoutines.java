package sigmaforge.codegen.algorithm.smoothing;

import java.util.ArrayList;
import java.util.List;
import sigmaforge.codegen.algebra.Packing;
import sigmaforge.codegen.algorithm.form.Uncertainty;
import sigmaforge.codegen.algorithm.function.Bound;
import sigmaforge.codegen.algorithm.function.Manifold;
import sigmaforge.codegen.passes.optimise.Optimiser;
import sigmaforge.codegen.program.Memory;
import sigmaforge.codegen.program.Routine;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.runtime.Status;

/** The routines that take an estimate back through the steps that led to it, on the runtime's arrays or their like. */
public record BackwardRoutines(Manifold states) {

    /** Starts the backward pass at an estimate. */
    public Routine start(Tape tape, List<Expr> mean, Uncertainty uncertainty) {
        Gaussian.about(states, mean, uncertainty.root(states.errorSize())).write(new Packing(tape, Memory.TRAIL, 0));
        return ended(tape, "Start from the present estimate.");
    }

    /** Propagates the smoothed Gaussian through one backward transition. */
    public Routine step() {
        Tape tape = new Tape(Tape.Goal.SPEED);
        AffineTransition.read(states, new Packing(tape, Memory.BACKWARD_TRANSITION, 0))
                .of(trail(tape))
                .checked()
                .write(new Packing(tape, Memory.TRAIL, 0));
        return ended(tape, "Smooth the estimate of one prediction earlier.");
    }

    /**
     * Finds the smoothed Gaussian's mean, a little inside any bound that it has crossed.
     *
     * @param last whether to express its factor in the axes of that mean too, after which it can be smoothed no further
     */
    public Routine end(List<Bound> bounds, boolean last) {
        Tape tape = new Tape(Tape.Goal.SPEED);
        Gaussian smoothed = trail(tape);
        List<Expr> mean = new ArrayList<>(smoothed.mean());
        for (Bound bound : bounds) {
            List<Expr> row = smoothed.factor().row(bound.error());
            mean.set(
                    bound.value(),
                    bound.inside(
                            mean.get(bound.value()), tape.graph().dot(row, row).sqrt()));
        }
        tape.require(tape.graph().sum(mean).abs().lessThan(Double.MAX_VALUE), Status.UNDEFINED);
        tape.store(Memory.LAGGED, 0, mean);
        if (last && !states.rotations().isEmpty()) {
            smoothed.carriedToMean().write(new Packing(tape, Memory.TRAIL, 0));
        }
        return ended(tape, "Move the filtered mean by the smoothed offset.");
    }

    public Gaussian trail(Tape tape) {
        return Gaussian.read(states, new Packing(tape, Memory.TRAIL, 0));
    }

    public static Routine ended(Tape tape, String description) {
        tape.stage("smooth", description, List.of());
        return Optimiser.optimise(tape.routine());
    }
}
