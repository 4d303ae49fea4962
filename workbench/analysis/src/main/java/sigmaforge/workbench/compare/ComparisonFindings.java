package sigmaforge.workbench.compare;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import sigmaforge.targets.host.files.Numbers;
import sigmaforge.workbench.compare.Score.Statistic;
import sigmaforge.workbench.report.Band;
import sigmaforge.workbench.report.Finding;
import sigmaforge.workbench.report.Finding.Level;

/** What a comparison's figures mean. */
final class ComparisonFindings {
    /** Many runs can prove a miss this small, but it does no harm. */
    private static final double TOLERANCE = 1.2;

    private ComparisonFindings() {}

    static List<Finding> of(Comparison comparison) {
        List<Finding> findings = new ArrayList<>();
        List<Score> scored = comparison.scores.stream().filter(Score::isScored).toList();
        if (scored.size() > 1) {
            findings.add(new Finding(Level.GOOD, ranking(comparison.plan, scored)));
        }
        for (Score score : comparison.scores) {
            if (score.failed() > 0) {
                findings.add(new Finding(Level.PROBLEM, failures(comparison.plan, score)));
            }
            if (score.nees().expected() > 0) {
                findings.add(consistency(score));
            }
            if (score.count(Tally.RISK_SKIPS) > 0) {
                findings.add(new Finding(
                        Level.WARNING,
                        score.filter() + " skipped its risk step "
                                + Numbers.count(score.count(Tally.RISK_SKIPS), "time")
                                + ", as it did not exist for the covariance."));
            }
        }
        if (!comparison.bound.remark().isEmpty()) {
            findings.add(new Finding(Level.NOTE, comparison.bound.remark()));
        }
        return findings;
    }

    /** The geometric mean over the states of a filter's RMSE over the least of all filters, which has no unit. */
    static double relativeError(Plan plan, Score score, List<Score> all) {
        return Math.exp(IntStream.range(0, plan.states().size())
                .mapToDouble(state -> Math.log(score.rmse(state).value()
                        / all.stream()
                                .mapToDouble(other -> other.rmse(state).value())
                                .min()
                                .orElseThrow()))
                .filter(Double::isFinite)
                .average()
                .orElse(0));
    }

    private static String ranking(Plan plan, List<Score> scored) {
        Score best = scored.stream()
                .min(Comparator.comparingDouble(score -> relativeError(plan, score, scored)))
                .orElseThrow();
        List<Score> close =
                scored.stream().filter(score -> isClose(plan, score, best)).toList();
        Score cheapest = close.stream()
                .min(Comparator.comparingDouble(score -> score.cost().value()))
                .orElseThrow();
        String cost = Numbers.rounded(cheapest.cost().value()) + " ns a step";
        double lost = cheapest.percentage(cheapest.count(Tally.LOST)).value();
        String ranking = close.size() == 1
                ? best.filter() + " has the least RMSE, at " + cost + "."
                : String.join(", ", close.stream().map(Score::filter).toList())
                        + " are within two standard errors of the least RMSE. The cheapest of them is "
                        + cheapest.filter() + ", at " + cost + ".";
        return ranking + (plan.judgesLoss() ? " It loses " + Numbers.rounded(lost) + " % of runs." : "");
    }

    private static boolean isClose(Plan plan, Score score, Score best) {
        return IntStream.range(0, plan.states().size())
                .noneMatch(state -> score.rmse(state).value()
                        > best.rmse(state).value() + 2 * best.rmse(state).error());
    }

    private static String failures(Plan plan, Score score) {
        List<String> causes = new ArrayList<>();
        cause(causes, score.count(Tally.STEP_FAILED), "the filter refused a step that failed numerically");
        cause(causes, score.count(Tally.ERROR_FAILED), "an error passed " + Numbers.rounded(plan.failAbove()));
        cause(causes, score.count(Tally.TRUTH_FAILED), "the truth itself did not stay finite");
        return score.filter() + " failed " + Numbers.count(score.failed()) + " of "
                + Numbers.count(score.count(Tally.RUNS), "run") + ": " + String.join("; ", causes)
                + ". Its RMSE, NEES and NIS leave these out.";
    }

    private static void cause(List<String> causes, long count, String cause) {
        if (count > 0) {
            causes.add("in " + Numbers.count(count) + " " + cause);
        }
    }

    private static Finding consistency(Score score) {
        Statistic nees = score.nees();
        Band band = nees.band().tolerating(nees.expected(), TOLERANCE);
        String figures = ": NEES " + Numbers.rounded(nees.mean().value()) + " where " + Numbers.rounded(nees.expected())
                + " is expected";
        String cause = score.count(Tally.LOST) > 0
                ? "; its lost runs count in that."
                : "; the model is too nonlinear for it, or its noise is too small.";
        return band.judge(
                nees.mean().value(),
                score.filter() + " is overconfident" + figures + cause,
                score.filter() + " is too cautious" + figures + ".",
                score.filter() + " is consistent" + figures + ".");
    }
}
