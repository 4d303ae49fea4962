package sigmaforge.workbench.tune.smoothed;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import sigmaforge.modeldsl.model.Recipe;
import sigmaforge.workbench.smooth.gaussian.RefusedException;
import sigmaforge.workbench.tune.objective.Objective;
import sigmaforge.workbench.tune.objective.ObjectiveValue;
import sigmaforge.workbench.tune.objective.Recording;
import sigmaforge.workbench.tune.objective.Terms;
import sigmaforge.workbench.tune.objective.TunedParam;

/**
 * The negative log-likelihood of the model as the iterated smoother linearises it at its fixed point s (Yaghoobi,
 * Corenflos, Hassan and Särkkä). That point moves with the params. With s = K(s, θ) for a pass K, its derivative is the
 * fixed point of ds = ∂K/∂s ds + ∂K/∂θ, and each round of that is one pass with its derivative.
 */
public final class FixedPointLikelihood implements Objective {
    /** The gradient has settled when a round changes it by this share of its standard deviation. */
    private static final double SETTLED = 1e-9;

    private static final int MAX_ROUNDS = 200;

    private final List<RecordingSweeps> recordings;
    private final UnaryOperator<double[]> params;

    /**
     * Starts from the filter's estimates.
     *
     * @param params gives all the model's params, for values of the unknowns
     */
    public FixedPointLikelihood(
            Recipe recipe,
            List<TunedParam> unknowns,
            List<Recording> recordings,
            UnaryOperator<double[]> params,
            double[] start) {
        this.recordings = RecordingSweeps.of(recipe, unknowns, recordings, params.apply(start));
        this.params = params;
    }

    @Override
    public double value(double[] values) {
        return recordings.stream()
                .mapToDouble(sweeps -> sweeps.recording().settle(params.apply(values)))
                .sum();
    }

    @Override
    public ObjectiveValue at(double[] values) {
        double value = value(values);
        if (!Double.isFinite(value)) {
            return ObjectiveValue.infinite(values.length);
        }
        Terms.Sum sum = new Terms.Sum(values.length);
        try {
            for (RecordingSweeps sweeps : recordings) {
                List<List<Terms>> along = sweeps.along().stream()
                        .map(sweep -> settled(sweeps, sweep, params.apply(values)))
                        .toList();
                for (int i = 0; i < Terms.Sum.BATCHES; i++) {
                    int batch = i;
                    sum.take(
                            along.stream().map(batches -> batches.get(batch)).toList(),
                            (batch + 0.5) / Terms.Sum.BATCHES);
                }
            }
        } catch (RefusedException e) {
            return ObjectiveValue.infinite(values.length);
        }
        return sum.total().withValue(value);
    }

    /** The innovations' terms in batches, once their derivatives stand. It starts from those of the last params. */
    private static List<Terms> settled(RecordingSweeps sweeps, SensitivitySweep sweep, double[] params) {
        sweep.set(params);
        double last = Double.NaN;
        double lastChange = Double.NaN;
        for (int round = 1; ; round++) {
            List<Terms> batches =
                    Stream.generate(Terms::new).limit(Terms.Sum.BATCHES).toList();
            sweep.forward(
                    sweeps.backwardTransitions(),
                    node -> batches.get((int) ((long) node * batches.size() / sweep.nodes())));
            double gradient = batches.stream().mapToDouble(Terms::gradient).sum();
            double sd = Math.sqrt(batches.stream().mapToDouble(Terms::curvature).sum());
            double change = Math.abs(gradient - last);
            if (change + lastChange <= SETTLED * sd || round == MAX_ROUNDS) {
                return batches;
            }
            last = gradient;
            lastChange = change;
            sweep.backward(sweeps.backwardTransitions(), sweeps.smoothed());
            sweep.adopt(
                    sweeps.smoothed().sensitivities(), sweep.linearisedAbout().sensitivities());
        }
    }
}
