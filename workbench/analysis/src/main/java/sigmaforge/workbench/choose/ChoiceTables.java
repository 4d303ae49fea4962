package sigmaforge.workbench.choose;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import sigmaforge.modeldsl.model.Component;
import sigmaforge.targets.host.files.Numbers;
import sigmaforge.workbench.text.TextTable;

/** A selection's figures, for people and for programs. */
final class ChoiceTables {
    private ChoiceTables() {}

    static String heading(Choice choice) {
        return Numbers.count(choice.lines.size(), "recipe") + " on " + choice.dataset.description() + ", judged by "
                + (choice.byError() ? "their error" : "their predictive likelihood")
                + (choice.budget.isSet() ? ", within " + TimeBudget.text(choice.budget.nanos()) + " a step" : "");
    }

    static TextTable overview(Choice choice) {
        List<String> headings = new ArrayList<>(List.of(
                "recipe",
                "step",
                choice.measure() + " against " + (choice.isMade() ? "the chosen" : "the first"),
                choice.statistic() + " ratio",
                choice.dataset.replicatesName(),
                "verdict"));
        if (choice.showsLosses()) {
            headings.add(3, choice.lostName());
        }
        return new TextTable(
                headings, choice.lines.stream().map(line -> cells(choice, line)).toList());
    }

    private static List<String> cells(Choice choice, Choice.Line line) {
        Candidate candidate = line.candidate();
        List<String> cells = new ArrayList<>(List.of(
                candidate.recipe(),
                (candidate.isSettled ? "" : "~") + TimeBudget.text(candidate.cost),
                candidate.equals(choice.reference) ? "" : difference(line),
                Numbers.rounded(candidate.consistency()),
                Numbers.count(candidate.replicates()),
                line.verdict().words));
        if (choice.showsLosses()) {
            cells.add(3, Numbers.rounded(line.percentLost()) + " %");
        }
        return cells;
    }

    static String difference(Choice.Line line) {
        if (line.percent() >= 900) {
            return "× " + Numbers.rounded(Math.exp(line.difference().value()), 2);
        }
        int decimals = line.percentError() >= 5 ? 0 : line.percentError() >= 0.5 ? 1 : 2;
        return String.format(
                        Locale.ROOT,
                        "%+." + decimals + "f ± %." + decimals + "f %%",
                        line.percent(),
                        line.percentError())
                .replaceFirst("^[-+](?=[0.]+ )", "");
    }

    static Map<String, Object> columns(Choice choice, Choice.Line line) {
        Candidate candidate = line.candidate();
        Map<String, Object> columns = new LinkedHashMap<>();
        columns.put("filter", candidate.recipe());
        columns.put("verdict", line.verdict().words);
        columns.put("runs", candidate.replicates());
        columns.put("lost", candidate.lost());
        columns.put("excess", line.difference().value());
        columns.put("se.excess", line.difference().error());
        columns.put("consistency", candidate.consistency());
        columns.put("ns_per_step", candidate.cost);
        List<Component> components = choice.scoredComponents();
        for (int i = 0; i < components.size(); i++) {
            columns.put("rmse." + components.get(i).name(), candidate.rmse(i));
        }
        return columns;
    }
}
