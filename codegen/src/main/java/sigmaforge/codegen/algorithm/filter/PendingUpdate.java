package sigmaforge.codegen.algorithm.filter;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algorithm.form.Correction;
import sigmaforge.codegen.algorithm.form.Uncertainty;
import sigmaforge.codegen.algorithm.moments.Moments;
import sigmaforge.codegen.algorithm.routine.Reading;
import sigmaforge.codegen.program.Statement;
import sigmaforge.modeldsl.graph.Expr;

/** An update while the modifiers revise it. What they store waits until the update is checked, since it may be refused. */
public final class PendingUpdate {
    /**
     * What the modifiers do beside correcting the estimate.
     *
     * @param always stored even if the gate rejects the reading
     * @param inflations the factors by which they have multiplied the prior's covariance
     */
    public record Effects(List<Statement.Store> always, List<Statement.Store> ifAccepted, List<Expr> inflations) {
        /** The same effects with each value replaced, always in the same order. */
        public Effects map(UnaryOperator<Expr> change) {
            UnaryOperator<Statement.Store> changed =
                    store -> new Statement.Store(store.slot(), change.apply(store.value()));
            return new Effects(
                    always.stream().map(changed).toList(),
                    ifAccepted.stream().map(changed).toList(),
                    inflations.stream().map(change).toList());
        }
    }

    private final SensorUpdate routine;
    private final Uncertainty prior;
    private final Moments sensor;
    private final Matrix innovation;
    private final Effects effects = new Effects(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    private Correction correction;

    PendingUpdate(SensorUpdate routine, Uncertainty prior, Moments sensor, Matrix innovation, Correction correction) {
        this.routine = routine;
        this.prior = prior;
        this.sensor = sensor;
        this.innovation = innovation;
        this.correction = correction;
    }

    public GaussianContext context() {
        return routine.context();
    }

    public Reading reading() {
        return routine.reading();
    }

    public Uncertainty prior() {
        return prior;
    }

    public Moments sensor() {
        return sensor;
    }

    public Matrix innovation() {
        return innovation;
    }

    public Correction correction() {
        return correction;
    }

    public void setCorrection(Correction revised) {
        correction = revised;
    }

    /** For a modifier to add to. */
    public Effects effects() {
        return effects;
    }
}
