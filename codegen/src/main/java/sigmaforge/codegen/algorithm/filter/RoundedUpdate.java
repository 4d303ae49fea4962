package sigmaforge.codegen.algorithm.filter;

import java.util.List;
import java.util.Optional;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Scatter;
import sigmaforge.codegen.algebra.Whitening;
import sigmaforge.codegen.algorithm.form.Form;
import sigmaforge.codegen.algorithm.form.Uncertainty;
import sigmaforge.codegen.algorithm.function.RandomFunction;
import sigmaforge.codegen.algorithm.modifier.Rounding;
import sigmaforge.codegen.algorithm.moments.Moments;
import sigmaforge.codegen.program.Routine;
import sigmaforge.codegen.program.Statement;
import sigmaforge.modeldsl.graph.Expr;

/** An update that follows the levels of {@link Rounding}. A level that is refused is the last, and moves nothing. */
record RoundedUpdate(SensorUpdate update, Rounding rounding, Form form, boolean partial) {
    /** The sum of the levels' shifts. */
    private static final Passed CENTRE = new Passed("centre");

    /** In the published form, the prediction's covariance plus the square of each shift. */
    private static final Passed WIDENED = new Passed("centreSpread");

    Routine routine() {
        return finish().after(new Statement.Iterate(
                List.of(new Statement.Phase("start", "Puts the centre at the prediction.", start())),
                rounding.levels(),
                new Statement.Phase("level", "Moves the centre towards the reading, or ends the levels.", level()),
                Optional.empty()));
    }

    private Routine start() {
        RoutineContext frame = update.reading(partial).frame();
        CENTRE.setOffset(Matrix.zero(frame.tape(), frame.states().errorSize(), 1));
        if (rounding.published()) {
            WIDENED.setUncertainty(frame, frame.uncertainty());
        }
        return frame.end("start", "Start from the prediction.");
    }

    private Routine level() {
        Reading reading = update.reading(partial);
        RoutineContext frame = reading.frame();
        Matrix centre = CENTRE.offset(frame);
        int n = centre.rows();
        RandomFunction function = reading.function(frame.states().plus(frame.mean(), centre.column(0)));
        Matrix jacobian = function.jacobian(function.smoothOutputs())
                .columns(0, n)
                .times(frame.states().tangent(centre));
        Matrix shift = rounding.level(jacobian, reading.minus(function.centre()), reading.present());

        if (rounding.published()) {
            Uncertainty widened = WIDENED.uncertainty(frame, form)
                    .propagated(Moments.affine(Matrix.identity(frame.tape(), n), Scatter.ofFactor(shift)));
            frame.check(shift.column(0), widened);
            WIDENED.setUncertainty(frame, widened);
            CENTRE.setOffset(centre.plus(shift));
        } else {
            // Points find no slope where the prediction has no spread, so the centre must not move there.
            Matrix factor = frame.uncertainty().leadingColumns(n);
            Matrix possible = factor.times(Whitening.of(factor).applied(shift));
            frame.check(possible.column(0), frame.uncertainty());
            CENTRE.setOffset(centre.plus(possible));
        }
        return frame.end("move", "Move the centre.");
    }

    private Routine finish() {
        Reading reading = update.reading(partial);
        RoutineContext frame = reading.frame();
        Matrix centre = CENTRE.offset(frame);
        if (rounding.published()) {
            List<Expr> mean = frame.states().plus(frame.mean(), centre.column(0));
            Uncertainty widened = WIDENED.uncertainty(frame, form);
            return update.concluded(reading, mean, update.weighed(reading, mean, widened, reading.at(mean, widened)));
        }
        Uncertainty prior = frame.uncertainty();
        return update.concluded(
                reading,
                frame.mean(),
                update.weighed(reading, frame.mean(), prior, reading.linearisedAbout(centre, prior)));
    }
}
