package sigmaforge.workbench.compare;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import sigmaforge.targets.host.files.Numbers;
import sigmaforge.workbench.compare.Score.Figure;
import sigmaforge.workbench.compare.Score.Statistic;
import sigmaforge.workbench.report.Report;
import sigmaforge.workbench.report.Results;
import sigmaforge.workbench.text.TextTable;

/** The results of a campaign, or of one shard of it, as tables for people and for programs. */
public final class Comparison implements Results {
    final Plan plan;
    final Shard shard;
    final List<Totals> totals;
    final List<List<Double>> costs;
    final Bound bound;
    final List<Score> scores;

    /** With the totals of each filter, and its nanoseconds a tick in several batches. */
    Comparison(Plan plan, Shard shard, List<Totals> totals, List<List<Double>> costs, Bound bound) {
        this.plan = plan;
        this.shard = shard;
        this.totals = totals;
        this.costs = costs;
        this.bound = bound;
        this.scores = IntStream.range(0, totals.size())
                .mapToObj(i -> new Score(plan.filters().get(i), plan, totals.get(i), costs.get(i)))
                .toList();
    }

    @Override
    public String text() {
        return Results.text(plan.model() + ": " + heading(), overview(), ComparisonFindings.of(this));
    }

    @Override
    public List<Map<String, Object>> rows() {
        return scores.stream().map(this::columns).toList();
    }

    @Override
    public Report report() {
        return ComparisonReport.of(this);
    }

    String heading() {
        return "scenario " + plan.scenario() + ", " + Numbers.count(shard.size(plan.runs()), "run") + " of "
                + Numbers.count(plan.ticks(), "tick") + ", seed " + plan.seed()
                + (shard.count() > 1 ? ", shard " + shard.number() + " of " + shard.count() : "");
    }

    /** A column for each filter, since there are more figures than filters. */
    TextTable overview() {
        List<List<String>> rows = new ArrayList<>();
        if (plan.judgesLoss()) {
            rows.add(row("lost runs", score -> share(score, score.count(Tally.LOST)), ""));
        }
        rows.add(row("failed runs", score -> share(score, score.failed()), ""));
        if (scores.stream().anyMatch(score -> score.count(Tally.REFUSED) > 0)) {
            rows.add(row("refused readings", score -> Numbers.count(score.count(Tally.REFUSED)), ""));
        }
        for (int i = 0; i < plan.states().size(); i++) {
            int state = i;
            double least = bound.mean(plan, i);
            String reference = Double.isNaN(least) ? "" : "bound " + Numbers.rounded(least);
            rows.add(row("RMSE " + label(i), score -> text(score.rmse(state)), reference));
        }
        for (int i = 0; i < plan.states().size(); i++) {
            int state = i;
            rows.add(row("final RMSE " + label(i), score -> text(score.finalRmse(state)), ""));
        }
        rows.add(statisticRow("NEES", Score::nees));
        for (int i = 0; i < plan.sensors().size(); i++) {
            int sensor = i;
            rows.add(statisticRow("NIS " + plan.sensors().get(i), score -> score.nis(sensor)));
        }
        rows.add(row("ns per step", score -> text(score.cost()), ""));
        return new TextTable(row("± standard error", Score::filter, "reference"), rows);
    }

    private Map<String, Object> columns(Score score) {
        Map<String, Object> columns = new LinkedHashMap<>();
        columns.put("filter", score.filter());
        columns.put("runs", score.count(Tally.RUNS));
        columns.put("lost", score.count(Tally.LOST));
        columns.put("failed", score.failed());
        for (int i = 0; i < plan.states().size(); i++) {
            String state = plan.states().get(i).name();
            put(columns, "rmse." + state, score.rmse(i));
            put(columns, "final_rmse." + state, score.finalRmse(i));
            columns.put("bound." + state, bound.mean(plan, i));
        }
        put(columns, "nees", score.nees());
        for (int i = 0; i < plan.sensors().size(); i++) {
            put(columns, "nis." + plan.sensors().get(i), score.nis(i));
        }
        columns.put("refused", score.count(Tally.REFUSED));
        columns.put("risk_skips", score.count(Tally.RISK_SKIPS));
        put(columns, "ns_per_step", score.cost());
        return columns;
    }

    private static void put(Map<String, Object> columns, String name, Figure estimate) {
        columns.put(name, estimate.value());
        columns.put("se." + name, estimate.error());
    }

    private static void put(Map<String, Object> columns, String name, Statistic statistic) {
        put(columns, name, statistic.mean());
        columns.put("low." + name, statistic.band().low());
        columns.put("high." + name, statistic.band().high());
    }

    private List<String> statisticRow(String name, Function<Score, Statistic> statistic) {
        String reference = scores.stream()
                .map(statistic)
                .filter(found -> found.expected() > 0)
                .findFirst()
                .map(found -> "χ² band " + Numbers.rounded(found.band().low()) + " to "
                        + Numbers.rounded(found.band().high()))
                .orElse("");
        return row(name, score -> text(statistic.apply(score).mean()), reference);
    }

    private List<String> row(String name, Function<Score, String> cell, String reference) {
        List<String> cells = new ArrayList<>(List.of(name));
        scores.forEach(score -> cells.add(cell.apply(score)));
        cells.add(reference);
        return cells;
    }

    private String label(int index) {
        Plan.State state = plan.states().get(index);
        return state.name() + (state.unit().isEmpty() ? "" : " [" + state.unit() + "]");
    }

    private static String share(Score score, long count) {
        return count == 0 ? "0" : Numbers.count(count) + " (" + text(score.percentage(count)) + " %)";
    }

    private static String text(Figure estimate) {
        return Numbers.rounded(estimate.value())
                + (Double.isNaN(estimate.error()) ? "" : " ± " + Numbers.rounded(estimate.error(), 2));
    }
}
