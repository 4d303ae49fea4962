package sigmaforge.workbench.choose;

import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import sigmaforge.modeldsl.model.Component;
import sigmaforge.targets.host.files.Numbers;
import sigmaforge.workbench.text.CsvOutput;
import sigmaforge.workbench.text.TextTable;

/** A race's figures, for people and for programs. */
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
                choice.dataset.replicateName(true),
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

    static void writeCsv(Choice choice, Writer out) {
        CsvOutput csv = new CsvOutput(out);
        List<Component> components =
                choice.byError() ? Component.of(choice.dataset.layout().model().stateVariables()) : List.of();
        List.of("filter", "verdict", "runs", "lost", "excess", "se.excess", "consistency", "ns_per_step")
                .forEach(csv::text);
        components.forEach(component -> csv.text("rmse." + component.name()));
        csv.endRow();
        for (Choice.Line line : choice.lines) {
            Candidate candidate = line.candidate();
            csv.text(candidate.recipe());
            csv.text(line.verdict().words);
            csv.numeral(Integer.toString(candidate.replicates()));
            csv.numeral(Long.toString(candidate.lost()));
            csv.number(line.difference().value());
            csv.number(line.difference().error());
            csv.number(candidate.consistency());
            csv.number(candidate.cost);
            IntStream.range(0, components.size()).forEach(i -> csv.number(candidate.rmse(i)));
            csv.endRow();
        }
    }
}
