package sigmaforge.workbench.choose;

import java.io.Writer;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import sigmaforge.workbench.choose.dataset.Dataset;
import sigmaforge.workbench.report.Report;
import sigmaforge.workbench.report.Results;

/** The outcome of a race. */
public final class Choice implements Results {
    static final String TOO_SLOW = "it would take too long at this --effort";

    /** What became of a recipe. */
    enum Verdict {
        CHOSEN("chosen"),
        AS_GOOD("as good"),
        LOSES_MORE("loses more"),
        WORSE("worse"),
        OVER_BUDGET("over budget");

        final String words;

        Verdict(String words) {
            this.words = words;
        }
    }

    /**
     * One recipe's line of the results.
     *
     * @param difference from the {@link #reference}
     */
    record Line(Candidate candidate, Difference difference, Verdict verdict) {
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

    final List<Candidates.Absence> absences;

    Choice(
            PairedTest pairedTest,
            TimeBudget budget,
            List<Candidate> candidates,
            Optional<Candidate> pick,
            List<Candidates.Absence> absences) {
        this.dataset = pairedTest.dataset();
        this.pairedTest = pairedTest;
        this.budget = budget;
        this.pick = pick;
        this.absences = absences.stream().distinct().toList();
        List<Candidate> byCost = candidates.stream()
                .sorted(Comparator.comparingDouble(one -> one.cost))
                .toList();
        List<Candidate> contenders =
                candidates.stream().filter(Candidate::contends).toList();
        List<Candidate> unbeaten = pairedTest.unbeaten(contenders);
        reference = pick.orElse(byCost.get(0));
        lines = byCost.stream()
                .map(one -> new Line(one, pairedTest.between(one, reference), verdict(one, contenders, unbeaten)))
                .toList();
    }

    private Verdict verdict(Candidate one, List<Candidate> contenders, List<Candidate> unbeaten) {
        if (one.standing == Candidate.Standing.OVER_BUDGET) {
            return Verdict.OVER_BUDGET;
        }
        if (unbeaten.contains(one)) {
            return one.equals(reference) ? Verdict.CHOSEN : Verdict.AS_GOOD;
        }
        return contenders.stream().anyMatch(other -> pairedTest.losesMore(one, other))
                ? Verdict.LOSES_MORE
                : Verdict.WORSE;
    }

    /** Whether any recipe is within the budget. */
    public boolean isMade() {
        return pick.isPresent();
    }

    /** The table and the findings for a terminal, and as the last line the one for the model file. */
    @Override
    public String text() {
        StringBuilder text =
                new StringBuilder(dataset.layout().model().name() + ": " + ChoiceTables.heading(this) + "\n\n");
        text.append(ChoiceTables.overview(this).aligned()).append('\n');
        ChoiceFindings.of(this).forEach(finding -> text.append(finding.text()).append('\n'));
        return text.append(filterLine().map(line -> "\n" + line + "\n").orElse(""))
                .toString();
    }

    @Override
    public void writeCsv(Writer out) {
        ChoiceTables.writeCsv(this, out);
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
        return byError() ? "RMSE" : "forecast spread";
    }

    String statistic() {
        return byError() ? "NEES" : "NIS";
    }

    boolean showsLosses() {
        return dataset.judgesLoss()
                || lines.stream().anyMatch(line -> line.candidate().lost() > 0);
    }

    /** What users call a lap that is lost. */
    String lostName() {
        return dataset.judgesLoss() ? "lost" : "failed";
    }
}
