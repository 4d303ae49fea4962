package sigmaforge.codegen.algorithm.modifier;

import java.util.ArrayList;
import java.util.List;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algorithm.form.Correction;
import sigmaforge.codegen.algorithm.form.Form;
import sigmaforge.codegen.algorithm.form.Uncertainty;
import sigmaforge.codegen.algorithm.moments.Moments;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;

/**
 * Strong tracking (Li, Yang and Ding 2018): when the recent innovations V are too large for the predicted spread M of
 * the reading, the covariance grows by f = trace(V - βR) / trace(M) before the update.
 *
 * @param unitFree whether each channel counts in units of its own noise, rather than in SI
 */
public record StrongTracking(double rho, double beta, boolean unitFree) implements Modifier {
    /** Each channel remembers its entry of V, and whether it was ever read. */
    public static final int KEPT_PER_CHANNEL = 2;

    /** The fading factor, and what the sensor must remember for its next reading. */
    public record Fading(Expr factor, List<Expr> kept) {
        /** The update from f P is f times that from P with the noise R / f, which needs no new points. */
        public Correction applied(Form form, Uncertainty prior, Moments sensor, Matrix innovation) {
            Matrix shrink = Matrix.identity(innovation.tape(), innovation.rows())
                    .times(factor.sqrt().reciprocal());
            Correction faded =
                    form.corrected(prior, sensor.withNoise(sensor.noise().through(shrink)), innovation);
            return new Correction(
                    faded.meanCorrection(),
                    faded.posterior().scaled(factor),
                    faded.nis().over(factor),
                    faded.solvable(),
                    () -> faded.weightedInnovation().get().times(factor.reciprocal()));
        }
    }

    /** A channel that is not present counts in neither trace, and keeps its memory. */
    public Fading fading(Uncertainty prior, Moments sensor, Matrix innovation, List<Expr> present, List<Expr> kept) {
        Graph graph = innovation.tape().graph();
        List<Expr> spread = prior.outputCovariance(sensor.withoutNoise()).diagonal();
        List<Expr> noise = sensor.noise().covariance().diagonal();
        List<Expr> remembered = new ArrayList<>();
        Expr excess = graph.zero();
        Expr expected = graph.zero();
        for (int i = 0; i < innovation.rows(); i++) {
            Expr past = kept.get(KEPT_PER_CHANNEL * i);
            Expr seen = kept.get(KEPT_PER_CHANNEL * i + 1);
            Expr square = innovation.get(i, 0).squared();
            Expr recent =
                    seen.greaterThan(0).select(past.times(rho).plus(square).times(1 / (1 + rho)), square);
            remembered.add(present.get(i).select(recent, past));
            remembered.add(present.get(i).select(graph.one(), seen));

            Expr weight = unitFree
                    ? noise.get(i).greaterThan(0).select(noise.get(i).reciprocal(), graph.zero())
                    : graph.one();
            weight = present.get(i).select(weight, graph.zero());
            excess = excess.plus(recent.minus(noise.get(i).times(beta)).times(weight));
            expected = expected.plus(spread.get(i).times(weight));
        }
        Expr factor = expected.greaterThan(0).and(expected.lessThan(excess)).select(excess.over(expected), graph.one());
        innovation.tape().stage("fade", "Find the fading factor.", List.of(factor));
        return new Fading(innovation.tape().name("fading", factor), remembered);
    }
}
