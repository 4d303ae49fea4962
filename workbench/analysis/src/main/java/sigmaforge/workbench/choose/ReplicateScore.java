package sigmaforge.workbench.choose;

import java.util.List;

/** The sums of one recipe over one replicate. */
final class ReplicateScore {
    /** For each component of the error, the sum of its squares; or else one sum, of the readings' negative log densities. */
    final double[] losses;

    /** How many rows, or channels of readings, are in each of those sums. */
    final double[] counts;

    /** The same two sums for the readings that a {@code when} skipped, which are in neither of those. */
    double skippedLoss;

    double skippedCount;

    /** Of the NEES, or else of the NIS. */
    double statistic;

    double degreesOfFreedom;

    /** Whether the scenario calls the replicate lost, or some call of the filter failed numerically. */
    boolean lost;

    ReplicateScore(int size) {
        losses = new double[size];
        counts = new double[size];
    }

    static double rmse(List<ReplicateScore> replicates, int component) {
        return Math.sqrt(replicates.stream()
                        .mapToDouble(replicate -> replicate.losses[component])
                        .sum()
                / replicates.stream()
                        .mapToDouble(replicate -> replicate.counts[component])
                        .sum());
    }
}
