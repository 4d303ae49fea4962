package sigmaforge.workbench.choose;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import sigmaforge.workbench.report.Chart;
import sigmaforge.workbench.report.Chart.Axis;
import sigmaforge.workbench.report.Chart.Series;
import sigmaforge.workbench.report.Chart.Style;
import sigmaforge.workbench.report.Report;
import sigmaforge.workbench.text.TextTable;

/** The page of a selection. Its charts name only the chosen recipe, the user's, and those on the Pareto front. */
final class ChoiceReport {
    private static final int MAX_NAMED = 6;

    /** A recipe that diverges would flatten all the others. */
    private static final double MAX_RATIO = 100;

    private final Choice choice;
    private final List<Choice.Line> named;

    private ChoiceReport(Choice choice) {
        this.choice = choice;
        // The front: each is more accurate than all that are cheaper.
        List<Choice.Line> front = new ArrayList<>();
        for (Choice.Line line : choice.lines) {
            double value = line.difference().value() + line.difference().error() + choice.pairedTest.tolerance();
            if (front.isEmpty()
                    || value < front.get(front.size() - 1).difference().value()) {
                front.add(line);
            }
        }
        named = Stream.of(
                        choice.lines.stream().filter(line -> line.candidate().equals(choice.reference)),
                        choice.lines.stream()
                                .filter(line -> line.candidate().generated.isNamed()),
                        front.stream())
                .flatMap(lines -> lines)
                .distinct()
                .limit(MAX_NAMED)
                .toList();
    }

    static Report of(Choice choice) {
        Report report = new Report(
                choice.dataset.layout().model().name() + ": choice of a filter", ChoiceTables.heading(choice));
        ChoiceFindings.of(choice).forEach(report::finding);
        choice.filterLine()
                .ifPresent(line ->
                        report.section("The line for the model file", "").lines(List.of(line)));
        report.charts(
                        "Against cost",
                        "Lower and further left is better, but a consistent filter's ratio is 1." + " Ratios above "
                                + (int) MAX_RATIO + " are only in the table.",
                        new ChoiceReport(choice).charts())
                .section(
                        "Figures",
                        "Differences are paired, ± one standard error. A cost with ~ was timed once, and may be high.")
                .table(ChoiceTables.overview(choice));
        return choice.omissions.isEmpty()
                ? report
                : report.section("Not run", "")
                        .table(new TextTable(
                                List.of("recipe", "why"),
                                choice.omissions.stream()
                                        .map(omission -> List.of(omission.recipe(), omission.reason()))
                                        .toList()));
    }

    private List<Chart> charts() {
        List<Chart> charts = new ArrayList<>();
        charts.add(scatter(
                choice.measure() + " over that of " + choice.reference.recipe(),
                Axis.logarithmic("ratio", ""),
                line -> shown(Math.exp(line.difference().value()))));
        if (choice.showsLosses()) {
            charts.add(scatter(
                    "Share of " + choice.dataset.replicatesName() + " " + choice.lostName(),
                    Axis.linear(choice.lostName(), "%"),
                    Choice.Line::percentLost));
        }
        charts.add(scatter(
                choice.statistic() + " over what it should be",
                Axis.logarithmic("ratio", ""),
                line -> shown(line.candidate().consistency())));
        return charts;
    }

    private static double shown(double ratio) {
        return ratio > 0 && ratio <= MAX_RATIO ? ratio : Double.NaN;
    }

    private Chart scatter(String title, Axis axis, ToDoubleFunction<Choice.Line> figure) {
        List<Series> series = new ArrayList<>();
        for (Choice.Line line : named) {
            series.add(new Series(line.candidate().recipe(), Style.POINT, series.size(), values(line::equals, figure)));
        }
        series.add(new Series("the others", Style.DOTS, MAX_NAMED, values(line -> !named.contains(line), figure)));
        List<Double> costs =
                choice.lines.stream().map(line -> line.candidate().cost).toList();
        return new Chart(title, Axis.logarithmic("cost of a step", "ns"), axis, costs, series);
    }

    private List<Double> values(Predicate<Choice.Line> shown, ToDoubleFunction<Choice.Line> figure) {
        return choice.lines.stream()
                .map(line -> shown.test(line) ? figure.applyAsDouble(line) : Double.NaN)
                .toList();
    }
}
