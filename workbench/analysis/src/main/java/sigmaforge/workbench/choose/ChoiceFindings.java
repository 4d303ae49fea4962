package sigmaforge.workbench.choose;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import sigmaforge.modeldsl.diagnostics.Diagnostic;
import sigmaforge.modeldsl.model.Component;
import sigmaforge.targets.host.files.Numbers;
import sigmaforge.workbench.report.Finding;
import sigmaforge.workbench.report.Finding.Level;

/** What a selection's figures mean. */
final class ChoiceFindings {
    /** A mean NEES or NIS that is off by more than this factor is worth acting on. */
    private static final double INCONSISTENT = 1.5;

    /** So many times the tolerance is an uncertainty that more replicates should have removed. */
    private static final double OPEN = 5;

    private static final int MAX_NAMED = 6;

    private final Choice choice;
    private final Candidate chosen;
    private final List<Finding> findings = new ArrayList<>();

    private ChoiceFindings(Choice choice) {
        this.choice = choice;
        this.chosen = choice.reference;
    }

    static List<Finding> of(Choice choice) {
        ChoiceFindings found = new ChoiceFindings(choice);
        if (choice.isMade()) {
            found.pick();
            found.alternatives();
            found.consistency();
        } else {
            found.add(
                    Level.PROBLEM,
                    "No recipe is within the budget of " + TimeBudget.text(choice.budget.nanos()) + ". The cheapest is "
                            + withCost(choice.reference) + ".");
        }
        found.omissions();
        return found.findings;
    }

    private void pick() {
        String lost = choice.dataset.judgesLoss()
                ? " It loses " + Numbers.rounded(line(chosen).percentLost()) + " % of "
                        + choice.dataset.count(chosen.replicates()) + "."
                : "";
        add(
                Level.GOOD,
                withCost(chosen) + " is the cheapest recipe that no other"
                        + (choice.budget.isSet() ? " within the budget" : "") + " beats significantly." + lost
                        + errors());
        if (!choice.dataset.judgesLoss() && chosen.lost() > 0) {
            add(
                    Level.PROBLEM,
                    "Some call failed numerically in " + Numbers.count(chosen.lost()) + " of "
                            + choice.dataset.count(chosen.replicates()) + ". replay gives the causes.");
        }
        if (chosen.replicates() < choice.dataset.replicates() && choice.dataset.isContinuous()) {
            add(
                    Level.WARNING,
                    "It ran only the log's first " + choice.dataset.count(chosen.replicates()) + "; raise --effort.");
        }
        chosen.generated.filter().warnings().stream()
                .map(Diagnostic::message)
                .distinct()
                .forEach(warning -> add(Level.WARNING, "Of " + chosen.recipe() + ", check says: " + warning + "."));
    }

    private String errors() {
        List<Component> components = choice.scoredComponents();
        List<String> figures = IntStream.range(0, components.size())
                .filter(i -> !Double.isNaN(chosen.rmse(i)))
                .mapToObj(i -> (components.get(i).name() + " " + Numbers.rounded(chosen.rmse(i)) + " "
                                + components.get(i).unit())
                        .strip())
                .toList();
        return figures.isEmpty() ? "" : " Its RMSE: " + listed(figures) + ".";
    }

    private void alternatives() {
        Candidate best = choice.pairedTest.best(having(Choice.Rating.AS_GOOD), chosen);
        Difference lead = line(best).difference();
        if (lead.value() < -choice.pairedTest.tolerance() / 10) {
            boolean isOpen = 2 * lead.error() - lead.value() > OPEN * Math.max(choice.pairedTest.tolerance(), 1e-3);
            add(
                    isOpen ? Level.WARNING : Level.NOTE,
                    "The most accurate is " + withCost(best) + ", with " + againstChosen(best) + ". "
                            + (isOpen
                                    ? "That may be real, but the " + choice.dataset.replicatesName()
                                            + " are too few to tell."
                                    : "That is within chance or the tolerance."));
        }
        having(Choice.Rating.OVER_BUDGET).stream()
                .filter(one -> choice.pairedTest.isWorse(chosen, one))
                .findFirst()
                .ifPresent(one -> add(
                        Level.NOTE,
                        "A larger budget would buy " + withCost(one) + ", with " + againstChosen(one) + "."));
        choice.lines.stream()
                .map(Choice.Line::candidate)
                .filter(one -> one.generated.isNamed() && !one.equals(chosen))
                .forEach(one -> add(
                        Level.NOTE,
                        one.recipe() + " takes " + Numbers.rounded(one.cost / chosen.cost, 2) + " times as long, with "
                                + againstChosen(one) + "."));
    }

    private void consistency() {
        double ratio = chosen.consistency();
        String figure = ": its " + choice.statistic() + " is " + Numbers.rounded(ratio) + " times what it should be. ";
        if (ratio > INCONSISTENT) {
            add(
                    Level.PROBLEM,
                    chosen.recipe() + " is overconfident" + figure
                            + (chosen.lost() > 0
                                    ? "Its " + choice.lostName() + " " + choice.dataset.replicatesName()
                                            + " count in that."
                                    : "If the others are too, tune the model's noise and choose again."));
        } else if (ratio < 1 / INCONSISTENT) {
            add(
                    Level.WARNING,
                    chosen.recipe() + " is too cautious" + figure
                            + "If the others are too, tune the model's noise and choose again.");
        }
    }

    private void omissions() {
        List<String> slow = choice.omissions.stream()
                .filter(omission -> omission.reason().equals(Choice.TOO_SLOW))
                .map(Candidates.Omission::recipe)
                .toList();
        if (!slow.isEmpty()) {
            add(
                    Level.NOTE,
                    "Too slow to run at this --effort: " + listed(slow)
                            + ". A recipe given with --filter always runs.");
        }
    }

    private String againstChosen(Candidate one) {
        Choice.Line line = line(one);
        return ChoiceTables.difference(line) + " in " + choice.measure()
                + (choice.showsLosses()
                        ? " and " + Numbers.rounded(line.percentLost()) + " % " + choice.lostName()
                        : "");
    }

    private List<Candidate> having(Choice.Rating verdict) {
        return choice.lines.stream()
                .filter(line -> line.verdict() == verdict)
                .map(Choice.Line::candidate)
                .toList();
    }

    private Choice.Line line(Candidate one) {
        return choice.lines.stream()
                .filter(line -> line.candidate().equals(one))
                .findFirst()
                .orElseThrow();
    }

    private static String withCost(Candidate one) {
        return one.recipe() + " at " + TimeBudget.text(one.cost) + " a step";
    }

    private static String listed(List<String> items) {
        return items.size() <= MAX_NAMED
                ? String.join("; ", items)
                : String.join("; ", items.subList(0, MAX_NAMED)) + "; and " + (items.size() - MAX_NAMED) + " more";
    }

    private void add(Level level, String text) {
        findings.add(new Finding(level, text));
    }
}
