package sigmaforge.workbench.tune.objective;

import java.util.BitSet;
import java.util.List;
import org.hipparchus.distribution.continuous.ChiSquaredDistribution;
import sigmaforge.codegen.offline.gradient.ScoredEstimator;
import sigmaforge.modeldsl.model.Sensor;

/**
 * Which readings the gates reject and the conditions skip. They are held fixed while the params move, since a search would otherwise gain by
 * rejecting what it cannot explain, and since the objective is then smooth.
 *
 * @param rejected for each recording, a bit for each row and sensor
 * @param skipped the same for the conditions
 * @param open the sensors whose gates are set aside, as they would reject too much to be finding outliers
 */
public record Gates(List<BitSet> rejected, List<BitSet> skipped, BitSet open) {
    ScoredEstimator.Verdict admission(int recording, int reading) {
        return skipped.get(recording).get(reading) ? ScoredEstimator.Verdict.REJECT : ScoredEstimator.Verdict.ACCEPT;
    }

    ScoredEstimator.Verdict verdict(int recording, int reading) {
        return rejected.get(recording).get(reading) ? ScoredEstimator.Verdict.REJECT : ScoredEstimator.Verdict.ACCEPT;
    }

    /**
     * The factor on the NIS of a reading that passed a gate, which undoes the loss of the distribution's tail. Without
     * it each round of gating would shrink the noise further.
     */
    static double consistency(Sensor.Gate gate, int freedom) {
        double limit = new ChiSquaredDistribution(freedom).inverseCumulativeProbability(gate.probability());
        return gate.probability() / new ChiSquaredDistribution(freedom + 2.0).cumulativeProbability(limit);
    }
}
