package sigmaforge.workbench.choose;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import sigmaforge.modeldsl.model.Component;
import sigmaforge.workbench.choose.dataset.Dataset;
import sigmaforge.workbench.report.Report;
import sigmaforge.workbench.report.Results;

/** The outcome of a {@link Selection}. */
public final class Choice implements Results {
    static final String TOO_SLOW = "it would take too long at this --effort";

    /** What became of a recipe. The CSV column {@code verdict} holds these words. */
    enum Rating {
        CHOSEN("chosen"),
        AS_GOOD("as good"),
        LOSES_MORE("loses more"),
        WORSE("worse"),
        OVER_BUDGET("over budget");

        final String words;

        Rating(String words) {
            this.words = words;
        }
    }

    /**
     * One recipe's line of the results.
     *
     * @param difference from the {@link #reference}
     */
    record Line(Candidate candidate, Difference difference, Rating verdict) {
        /** How much worse it is than the reference, in percent. */
        double percent() {
            return 100 * Math.expm1(difference.value());
        }

        double percentError() {
            return 100 * Math.exp(difference.value()) * difference.error();
        }

        double percentLost() {
            return 100.0 * (double) candidate.lost() / candidate.replicates();
        }
    }

    final Dataset dataset;
    final PairedTest pairedTest;
    final TimeBudget budget;
    final Optional<Candidate> pick;

    /** The pick or, if none is within the budget, the cheapest. */
    final Candidate reference;

    /** By cost. */
    final List<Line> lines;

    final List<Candidates.Omission> omissions;

    Choice(
            PairedTest pairedTest,
            TimeBudget budget,
            List<Candidate> candidates,
            Optional<Candidate> pick,
            List<Candidates.Omission> omissions) {
        this.dataset = pairedTest.dataset();
        this.pairedTest = pairedTest;
        this.budget = budget;
        this.pick = pick;
        this.omissions = omissions.stream().distinct().toList();
        List<Candidate> byCost = candidates.stream()
                .sorted(Comparator.comparingDouble(one -> one.cost))
                .toList();
        List<Candidate> contenders =
                candidates.stream().filter(Candidate::isEligible).toList();
        List<Candidate> unbeaten = pairedTest.unbeaten(contenders);
        reference = pick.orElse(byCost.get(0));
        lines = byCost.stream()
                .map(one -> new Line(one, pairedTest.between(one, reference), verdict(one, contenders, unbeaten)))
                .toList();
    }

    private Rating verdict(Candidate one, List<Candidate> contenders, List<Candidate> unbeaten) {
        if (one.standing == Candidate.Standing.OVER_BUDGET) {
            return Rating.OVER_BUDGET;
        }
        // Where every recipe is beaten by some other, the least beaten may still be far behind the pick.
        if (unbeaten.contains(one) && !pairedTest.isFar(pairedTest.between(one, reference))) {
            return one.equals(reference) ? Rating.CHOSEN : Rating.AS_GOOD;
        }
        return contenders.stream().anyMatch(other -> pairedTest.losesMore(one, other))
                ? Rating.LOSES_MORE
                : Rating.WORSE;
    }

    /** Whether any recipe is within the budget. */
    public boolean isMade() {
        return pick.isPresent();
    }

    /** The table and the findings for a terminal, and as the last line the one for the model file. */
    @Override
    public String text() {
        String title = dataset.layout().model().name() + ": " + ChoiceTables.heading(this);
        return Results.text(title, ChoiceTables.overview(this), ChoiceFindings.of(this))
                + filterLine().map(line -> "\n" + line + "\n").orElse("");
    }

    @Override
    public List<Map<String, Object>> rows() {
        return lines.stream().map(line -> ChoiceTables.columns(this, line)).toList();
    }

    @Override
    public Report report() {
        return ChoiceReport.of(this);
    }

    Optional<String> filterLine() {
        return pick.map(chosen -> "filter " + chosen.recipe());
    }

    boolean byError() {
        return dataset.criterion() == Dataset.Criterion.ERROR;
    }

    /** What grows as a recipe gets worse. A likelihood is shown as the width of a Gaussian that would score the same. */
    String measure() {
        return byError() ? "RMSE" : "predictive σ";
    }

    /** The components that each candidate has an RMSE for. */
    List<Component> scoredComponents() {
        return byError() ? Component.of(dataset.layout().model().stateVariables()) : List.of();
    }

    String statistic() {
        return byError() ? "NEES" : "NIS";
    }

    boolean showsLosses() {
        return dataset.judgesLoss()
                || lines.stream().anyMatch(line -> line.candidate().lost() > 0);
    }

    /** What users call a replicate that is lost. */
    String lostName() {
        return dataset.judgesLoss() ? "lost" : "failed";
    }
}
