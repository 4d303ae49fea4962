package sigmaforge.codegen.algorithm.modifier;

import java.util.List;
import java.util.stream.IntStream;
import sigmaforge.codegen.algebra.Ldl;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Scatter;
import sigmaforge.codegen.algebra.Whitening;
import sigmaforge.codegen.algorithm.form.Form;
import sigmaforge.codegen.algorithm.form.Uncertainty;
import sigmaforge.codegen.algorithm.moments.Moments;
import sigmaforge.codegen.program.Buffer;
import sigmaforge.codegen.program.Slot;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Op;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Variable;

/**
 * Makes a filter for the ground, which reports the likelihood of each reading and lets its caller overrule its gates.
 *
 * <p>A Gaussian's negative log density is a sum over its components, each given those before it, of z²/2 + log σ. The
 * two <em>terms</em> of a component are that standardised residual z and log σ.
 */
public record Scoring() implements Modifier {
    /** The terms of each sensor's last reading, and after them those of the estimate's error. */
    public static final Buffer.Named TERMS = new Buffer.Named("this.terms");

    /** For each sensor: 1 to accept its readings, -1 to reject them, and 0 to leave that to its gate. */
    private static final Buffer.Named VERDICTS = new Buffer.Named("this.verdicts");

    /** For each sensor, 1 if its last reading was forced past the gate to end a lock-out. */
    private static final Buffer.Named FORCED = new Buffer.Named("this.forced");

    /** Where a sensor's terms start. */
    public static int start(Model model, int sensor) {
        return model.sensors().stream()
                .limit(sensor)
                .mapToInt(earlier -> 2 * Variable.errorSize(earlier.channels()))
                .sum();
    }

    /** The terms of a residual with this covariance. Both are 0 for a component that has no spread. */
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

    /** Those of a reading. With no prior, the readings that it takes to determine the state have none. */
    public static List<Expr> terms(Form form, Buffer spread, Uncertainty prior, Moments sensor, Matrix innovation) {
        if (form != Form.NO_PRIOR) {
            return terms(innovation, prior.outputCovariance(sensor));
        }
        Tape tape = innovation.tape();
        Matrix information =
                form.triangle().load(tape, spread, sensor.jacobian().columns());
        Matrix factor = Whitening.of(information)
                .applied(sensor.jacobian().transposed())
                .transposed();
        Expr determined = tape.graph()
                .all(information.diagonal().stream()
                        .map(root -> root.greaterThan(0))
                        .toList());
        return terms(
                        innovation,
                        Scatter.ofFactor(factor).plus(sensor.residual()).covariance())
                .stream()
                .map(term -> determined.select(term, tape.graph().zero()))
                .toList();
    }

    /** The condition that a reading passes, given the gate's own. */
    public static Expr overruled(Tape tape, int sensor, Expr plausible, Slot gateOpen) {
        tape.store(FORCED.at(sensor), tape.load(gateOpen));
        Expr verdict = tape.load(VERDICTS.at(sensor));
        return verdict.greaterThan(0).or(verdict.atLeast(0).and(plausible));
    }
}
