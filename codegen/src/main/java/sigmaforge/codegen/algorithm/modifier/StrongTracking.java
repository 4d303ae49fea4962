package sigmaforge.codegen.algorithm.modifier;

import java.util.List;
import java.util.stream.Stream;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algorithm.filter.Modifier;
import sigmaforge.codegen.algorithm.filter.PendingUpdate;
import sigmaforge.codegen.algorithm.form.Correction;
import sigmaforge.codegen.algorithm.moments.Moments;
import sigmaforge.codegen.program.Region;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Sensor;
import sigmaforge.modeldsl.model.Variable;

/**
 * Strong tracking (Li, Yang and Ding 2018): when the recent innovations V are too large for the covariance M that the
 * state gives the reading, the prior's covariance grows by f = trace(V - βR) / trace(M) before the update.
 *
 * @param unitFree whether each channel counts in units of its own noise, rather than in SI
 */
public record StrongTracking(double rho, double beta, boolean unitFree) implements Modifier.CorrectionStage {
    /** Each channel remembers its entry of V, and whether it was ever read. */
    private static final int PER_CHANNEL = 2;

    @Override
    public int memorySize(Model model) {
        return memorySize(model.sensors().stream());
    }

    private static int memorySize(Stream<Sensor> sensors) {
        return PER_CHANNEL
                * sensors.mapToInt(sensor -> Variable.errorSize(sensor.channels()))
                        .sum();
    }

    @Override
    public boolean followsModel() {
        return false;
    }

    /** The update from f P is f times that from P with the noise R / f, which needs no new points. */
    @Override
    public void revise(PendingUpdate update) {
        Expr factor = fadingFactor(update);
        Moments sensor = update.sensor();
        Matrix shrink = Matrix.identity(
                        update.context().tape(), update.innovation().rows())
                .times(factor.sqrt().reciprocal());
        Correction faded = update.context()
                .form()
                .corrected(update.prior(), sensor.withNoise(sensor.noise().through(shrink)), update.innovation());
        update.setCorrection(new Correction(
                faded.meanCorrection(),
                faded.posterior().scaled(factor),
                faded.nis().over(factor),
                faded.solvable()));
        update.effects().inflations().add(factor);
    }

    /** An absent channel counts in neither trace, and keeps its memory. */
    private Expr fadingFactor(PendingUpdate update) {
        Tape tape = update.context().tape();
        Graph graph = tape.graph();
        Region memories = update.context()
                .filter()
                .memoryOf(this)
                .after(memorySize(update.context().model().sensors().stream()
                        .takeWhile(earlier -> !earlier.equals(update.reading().sensor()))));
        List<Expr> fromState =
                update.prior().outputCovariance(update.sensor().withoutNoise()).diagonal();
        List<Expr> noise = update.sensor().noise().covariance().diagonal();
        Expr excess = graph.zero();
        Expr expected = graph.zero();
        for (int i = 0; i < noise.size(); i++) {
            Region memory = memories.after(PER_CHANNEL * i);
            Expr present = update.reading().present().get(i);
            Expr past = tape.load(memory.at(0));
            Expr wasRead = tape.load(memory.at(1));
            Expr square = update.innovation().get(i, 0).squared();
            Expr recent =
                    wasRead.greaterThan(0).select(past.times(rho).plus(square).times(1 / (1 + rho)), square);
            update.effects()
                    .ifAccepted()
                    .addAll(memory.stores(List.of(present.select(recent, past), present.select(graph.one(), wasRead))));

            Expr weight = unitFree
                    ? noise.get(i).greaterThan(0).select(noise.get(i).reciprocal(), graph.zero())
                    : graph.one();
            weight = present.select(weight, graph.zero());
            excess = excess.plus(recent.minus(noise.get(i).times(beta)).times(weight));
            expected = expected.plus(fromState.get(i).times(weight));
        }
        Expr factor = expected.greaterThan(0).and(expected.lessThan(excess)).select(excess.over(expected), graph.one());
        tape.stage("fade", "Find the fading factor.", List.of(factor));
        return tape.name("fading", factor);
    }
}
