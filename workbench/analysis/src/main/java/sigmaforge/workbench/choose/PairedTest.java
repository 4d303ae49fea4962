package sigmaforge.workbench.choose;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sigmaforge.workbench.choose.dataset.Dataset;

/**
 * Decides whether one candidate beats another. Lost replicates come first, and then the error or the likelihood.
 *
 * @param tolerance a {@link Difference} below this counts for nothing, however sure it is
 */
record PairedTest(Dataset dataset, double tolerance) {
    private static final double SIGNIFICANT = 0.005;

    /** Recipes are tested against each other after every round, so a drop needs far more evidence than the verdict. */
    private static final double CLEAR = 1e-4;

    /** Replicates enough to have seen most of the rare events in which two recipes could part. */
    private static final int REPLICATES_TO_MATCH = 64;

    private static final int REPLICATES_TO_MATCH_LOSSES = 256;
    private static final int ROWS_TO_MATCH = 75_000;
    /** An RMSE that grows by this factor over later replicates shows a rare event that the first ones missed. */
    private static final double LATE_GROWTH = 1.5;

    /** Beyond the tolerance, a recipe whose RMSE or predictive σ is this many times another's is far worse. */
    private static final double FAR_IN_ERROR = 1.5;

    private static final double FAR_IN_LIKELIHOOD = 1.1;

    Difference between(Candidate one, Candidate other) {
        return Difference.of(dataset.criterion(), one.scores, other.scores);
    }

    boolean losesMore(Candidate one, Candidate other) {
        return between(one, other).pValueOfMoreLosses() < SIGNIFICANT;
    }

    boolean isWorse(Candidate one, Candidate other) {
        Difference difference = between(one, other);
        return isWorse(difference, difference.error(), SIGNIFICANT)
                || (isFar(difference) && difference.pValueOfFewerLosses() >= SIGNIFICANT);
    }

    /**
     * Student's t cannot see a divergence: where one replicate makes the difference, t is 1 however large that is. So a
     * difference this large needs no test.
     */
    boolean isFar(Difference difference) {
        double factor = dataset.criterion() == Dataset.Criterion.ERROR ? FAR_IN_ERROR : FAR_IN_LIKELIHOOD;
        return difference.value() > tolerance + Math.log(factor);
    }

    boolean isClearlyWorse(Candidate one, Candidate other) {
        Difference difference = between(one, other);
        // A lead in lost replicates that is not significant yet may become so.
        boolean mayLoseLess = difference.onlyOtherLost() > difference.onlyOneLost();
        return !mayLoseLess && isWorse(difference, Math.max(difference.error(), difference.jackknife()), CLEAR);
    }

    private boolean isWorse(Difference difference, double error, double level) {
        return difference.pValueOfMoreLosses() < level
                || (difference.value() > tolerance
                        && difference.pValue(error) < level
                        && difference.pValueOfFewerLosses() >= SIGNIFICANT);
    }

    /** Whether the other is surely as good within the tolerance, so that more replicates of the one would tell nothing. */
    boolean isMatchedBy(Candidate one, Candidate other) {
        int replicates = Math.min(one.replicates(), other.replicates());
        if (replicates < (dataset.judgesLoss() ? REPLICATES_TO_MATCH_LOSSES : REPLICATES_TO_MATCH)
                && (long) replicates * dataset.replicate(0).size() < ROWS_TO_MATCH) {
            return false;
        }
        Difference difference = between(one, other);
        return difference.onlyOtherLost() == 0
                && difference.value() - 4 * difference.error() >= -tolerance / 2
                && !goesWrongAfter(other, replicates);
    }

    /** Whether its later replicates show a trouble that its first did not. */
    private boolean goesWrongAfter(Candidate candidate, int replicates) {
        List<ReplicateScore> first = candidate.scores.subList(0, replicates);
        return (candidate.lost() > 0 && first.stream().noneMatch(replicate -> replicate.lost))
                || (dataset.criterion() == Dataset.Criterion.ERROR
                        && IntStream.range(0, first.get(0).losses.length)
                                .anyMatch(i -> candidate.rmse(i) > LATE_GROWTH * ReplicateScore.rmse(first, i)));
    }

    /** Those that no other beats or, if each is beaten, those that the fewest others beat. */
    List<Candidate> unbeaten(List<Candidate> candidates) {
        Map<Long, List<Candidate>> byDefeats = candidates.stream()
                .collect(Collectors.groupingBy(one ->
                        candidates.stream().filter(other -> isWorse(one, other)).count()));
        return byDefeats.entrySet().stream()
                .min(Map.Entry.comparingByKey())
                .map(Map.Entry::getValue)
                .orElse(List.of());
    }

    /** The one that is most surely ahead of the reference, which may be the reference. */
    Candidate best(List<Candidate> candidates, Candidate reference) {
        return candidates.stream()
                .min(Comparator.comparingDouble(one -> {
                    Difference difference = between(one, reference);
                    return difference.value() + difference.error();
                }))
                .orElse(reference);
    }
}
