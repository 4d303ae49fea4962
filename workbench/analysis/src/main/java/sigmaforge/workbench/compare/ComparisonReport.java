package sigmaforge.workbench.compare;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import sigmaforge.workbench.report.Band;
import sigmaforge.workbench.report.Chart;
import sigmaforge.workbench.report.Chart.Axis;
import sigmaforge.workbench.report.Chart.Series;
import sigmaforge.workbench.report.Chart.Style;
import sigmaforge.workbench.report.Report;

/** The page of a comparison. A filter has the same colour in every chart. */
final class ComparisonReport {
    private final Comparison comparison;
    private final Plan plan;
    private final List<Score> scored;
    private final List<Double> times;

    private ComparisonReport(Comparison comparison) {
        this.comparison = comparison;
        this.plan = comparison.plan;
        this.scored = comparison.scores.stream().filter(Score::isScored).toList();
        this.times = IntStream.range(0, plan.spans()).mapToObj(plan::timeOf).toList();
    }

    static Report of(Comparison comparison) {
        Report report = new Report(comparison.plan.model() + ": comparison", "On " + comparison.heading());
        ComparisonFindings.of(comparison).forEach(report::finding);
        report.section("Figures", "RMSE is taken over the runs and averaged over time.")
                .table(comparison.overview());
        ComparisonReport charts = new ComparisonReport(comparison);
        return charts.scored.isEmpty()
                ? report
                : report.charts("Accuracy against cost", "Lower and further left is better.", charts.againstCost())
                        .charts("RMSE over time", "Over the runs that did not fail.", charts.rmse())
                        .charts(
                                "Consistency",
                                "Above the band a filter is overconfident; below, too cautious.",
                                List.of(charts.nees()));
    }

    private List<Chart> againstCost() {
        List<Chart> charts = new ArrayList<>();
        Plan.State only = plan.states().get(0);
        if (plan.states().size() == 1) {
            Axis axis = Axis.linear("RMSE", only.unit());
            charts.add(scatter(
                    "RMSE of " + only.name(), axis, score -> score.rmse(0).value()));
        } else {
            charts.add(scatter(
                    "RMSE over the least, geometric mean of the states",
                    Axis.linear("relative RMSE", ""),
                    score -> ComparisonFindings.relativeError(plan, score, scored)));
        }
        if (plan.judgesLoss() || scored.stream().anyMatch(score -> score.failed() > 0)) {
            charts.add(scatter(
                    "Lost or failed runs",
                    Axis.linear("runs", "%"),
                    score -> score.percentage(score.count(Tally.LOST) + score.failed())
                            .value()));
        }
        return charts;
    }

    private Chart scatter(String title, Axis axis, ToDoubleFunction<Score> figure) {
        List<Score> byCost = scored.stream()
                .sorted(Comparator.comparingDouble(score -> score.cost().value()))
                .toList();
        List<Series> series = series(
                Style.POINT,
                score -> byCost.stream()
                        .map(other -> other.equals(score) ? figure.applyAsDouble(score) : Double.NaN)
                        .toList());
        List<Double> costs = byCost.stream().map(score -> score.cost().value()).toList();
        return new Chart(title, Axis.logarithmic("cost of a step", "ns"), axis, costs, series);
    }

    private List<Chart> rmse() {
        List<Chart> charts = new ArrayList<>();
        for (Plan.State state : plan.states()) {
            int index = charts.size();
            List<Series> series = series(Style.LINE, score -> score.rmseOverTime(index));
            if (!comparison.bound.rmse().isEmpty()) {
                List<Double> bound = comparison.bound.rmse().get(index);
                series.add(new Series("Cramér-Rao bound", Style.REFERENCE, 0, bound));
            }
            charts.add(new Chart(state.name(), Axis.TIME, Axis.linear("RMSE", state.unit()), times, series));
        }
        return charts;
    }

    private Chart nees() {
        Band band = scored.get(0).nees().band();
        List<Series> series = series(Style.LINE, Score::neesOverTime);
        int colour = series.size();
        series.add(new Series("95 % χ² band", Style.UPPER, colour, Collections.nCopies(times.size(), band.high())));
        series.add(new Series("", Style.LOWER, colour, Collections.nCopies(times.size(), band.low())));
        return new Chart("Mean NEES over the runs", Axis.TIME, Axis.logarithmic("NEES", ""), times, series);
    }

    private List<Series> series(Style style, Function<Score, List<Double>> values) {
        List<Series> series = new ArrayList<>();
        scored.forEach(score -> series.add(new Series(score.filter(), style, series.size(), values.apply(score))));
        return series;
    }
}
