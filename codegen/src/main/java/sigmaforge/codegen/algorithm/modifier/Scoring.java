package sigmaforge.codegen.algorithm.modifier;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import sigmaforge.codegen.algebra.Ldl;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algorithm.filter.Modifier;
import sigmaforge.codegen.algorithm.filter.PendingUpdate;
import sigmaforge.codegen.program.Buffer;
import sigmaforge.codegen.program.Memory;
import sigmaforge.codegen.program.Region;
import sigmaforge.codegen.program.Routine;
import sigmaforge.codegen.program.Slot;
import sigmaforge.codegen.program.Statement;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Op;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.runtime.Status;

/**
 * Makes an offline filter, which reports the likelihood of each reading and lets its caller overrule its gates.
 *
 * <p>A Gaussian's negative log density is a sum over its components, each given those before it, of z²/2 + log σ. The
 * two <em>terms</em> of a component are that standardised residual z and log σ.
 */
public record Scoring() implements Modifier.CorrectionStage {
    /** The terms of each sensor's last reading, and after them those of the estimate's error. */
    public static final Buffer.Named TERMS = new Buffer.Named("this.terms");

    /** For each sensor: 1 to accept its readings, -1 to reject them, and 0 to leave that to its gate. */
    private static final Buffer.Named VERDICTS = new Buffer.Named("this.verdicts");

    /** The same for each sensor's condition: 1 to admit its readings, and -1 to skip them. */
    private static final Buffer.Named ADMISSIONS = new Buffer.Named("this.admissions");

    /** For each sensor, 1 if its last reading was forced past the gate to end a lock-out. */
    private static final Buffer.Named FORCED = new Buffer.Named("this.forced");

    @Override
    public void revise(PendingUpdate update) {
        Model model = update.context().model();
        Region stored =
                TERMS.from(start(model, model.sensors().indexOf(update.reading().sensor())));
        update.effects()
                .always()
                .addAll(stored.stores(terms(update.innovation(), update.prior().outputCovariance(update.sensor()))));
    }

    /** Where a sensor's terms start. */
    public static int start(Model model, int sensor) {
        return model.sensors().stream()
                .limit(sensor)
                .mapToInt(earlier -> 2 * Variable.errorSize(earlier.channels()))
                .sum();
    }

    /** The terms of a residual with this covariance. Both are 0 for a component that has no variance. */
    public static List<Expr> terms(Matrix residual, Matrix covariance) {
        Matrix rows = terms(residual, covariance.decomposed());
        return IntStream.range(0, rows.rows())
                .boxed()
                .flatMap(i -> rows.row(i).stream())
                .toList();
    }

    /** For residuals that stand side by side, a row for each component: the z of each, and then log σ. */
    public static Matrix terms(Matrix residuals, Ldl covariance) {
        List<Expr> logs = covariance.pivots().stream()
                .map(variance -> variance.greaterThan(Double.MIN_NORMAL)
                        .select(
                                variance.apply(Op.LOG).times(0.5),
                                variance.graph().zero()))
                .toList();
        return covariance
                .decorrelated(residuals)
                .transposed()
                .timesDiagonal(covariance.inverseRoots())
                .transposed()
                .beside(Matrix.vector(residuals.tape(), logs));
    }

    /** The update of any family of filters or the test of a condition, with a verdict that its caller can overrule. */
    public static Routine overrulable(Routine update, int sensor) {
        List<Statement> statements = new ArrayList<>();
        Map<Expr, Slot> slots = new HashMap<>(update.slots());
        for (Statement statement : update.statements()) {
            if (statement instanceof Statement.Require gate && gate.otherwise() == Status.REJECTED) {
                Expr forced = gate.condition().graph().symbol("load");
                Expr verdict = gate.condition().graph().symbol("load");
                slots.putAll(Map.of(forced, Memory.GATE_OPEN, verdict, VERDICTS.at(sensor)));
                statements.add(new Statement.Store(FORCED.at(sensor), forced));
                statements.add(new Statement.Require(
                        forced.greaterThan(0)
                                .or(verdict.greaterThan(0))
                                .or(verdict.atLeast(0).and(gate.condition())),
                        Status.REJECTED));
            } else if (statement instanceof Statement.Require test && test.otherwise() == Status.SKIPPED) {
                Expr verdict = test.condition().graph().symbol("load");
                slots.put(verdict, ADMISSIONS.at(sensor));
                statements.add(new Statement.Require(
                        verdict.greaterThan(0).or(verdict.atLeast(0).and(test.condition())), Status.SKIPPED));
            } else {
                statements.add(statement);
            }
        }
        return new Routine(statements, slots, update.names());
    }
}
