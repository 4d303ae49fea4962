package sigmaforge.workbench.compare;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import sigmaforge.targets.host.files.Numbers;
import sigmaforge.workbench.compare.Score.Statistic;
import sigmaforge.workbench.compare.Totals.Figure;
import sigmaforge.workbench.text.TextTable;

/** A comparison's figures, for people and for programs. */
final class ComparisonTables {
    private ComparisonTables() {}

    static String heading(Comparison comparison) {
        Plan plan = comparison.plan;
        Shard shard = comparison.shard;
        return "scenario " + plan.scenario() + ", " + Numbers.count(shard.size(plan.runs()), "run") + " of "
                + Numbers.count(plan.ticks(), "tick") + ", seed " + plan.seed()
                + (shard.count() > 1 ? ", shard " + shard.number() + " of " + shard.count() : "");
    }

    /** A column for each filter, since there are more figures than filters. */
    static TextTable overview(Comparison comparison) {
        Plan plan = comparison.plan;
        List<List<String>> rows = new ArrayList<>();
        if (plan.judgesLoss()) {
            rows.add(row(comparison, "lost runs", score -> share(score, score.count(Tally.LOST)), ""));
        }
        rows.add(row(comparison, "failed runs", score -> share(score, score.failed()), ""));
        if (comparison.scores.stream().anyMatch(score -> score.count(Tally.REFUSED) > 0)) {
            rows.add(row(comparison, "refused readings", score -> Numbers.count(score.count(Tally.REFUSED)), ""));
        }
        for (int i = 0; i < plan.states().size(); i++) {
            int state = i;
            double bound = comparison.bound.mean(plan, i);
            String reference = Double.isNaN(bound) ? "" : "bound " + Numbers.rounded(bound);
            rows.add(row(comparison, "RMSE " + label(plan, i), score -> text(score.rmse(state)), reference));
        }
        for (int i = 0; i < plan.states().size(); i++) {
            int state = i;
            rows.add(row(comparison, "final RMSE " + label(plan, i), score -> text(score.finalRmse(state)), ""));
        }
        rows.add(statisticRow(comparison, "NEES", Score::nees));
        for (int i = 0; i < plan.sensors().size(); i++) {
            int sensor = i;
            rows.add(statisticRow(comparison, "NIS " + plan.sensors().get(i), score -> score.nis(sensor)));
        }
        rows.add(row(comparison, "ns per step", score -> text(score.cost()), ""));
        return new TextTable(row(comparison, "± standard error", Score::filter, "reference"), rows);
    }

    static Map<String, Object> columns(Comparison comparison, Score score) {
        Plan plan = comparison.plan;
        Map<String, Object> columns = new LinkedHashMap<>();
        columns.put("filter", score.filter());
        columns.put("runs", score.count(Tally.RUNS));
        columns.put("lost", score.count(Tally.LOST));
        columns.put("failed", score.failed());
        for (int i = 0; i < plan.states().size(); i++) {
            String state = plan.states().get(i).name();
            put(columns, "rmse." + state, score.rmse(i));
            put(columns, "final_rmse." + state, score.finalRmse(i));
            columns.put("bound." + state, comparison.bound.mean(plan, i));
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

    private static List<String> statisticRow(Comparison comparison, String name, Function<Score, Statistic> statistic) {
        String reference = comparison.scores.stream()
                .map(statistic)
                .filter(found -> found.expected() > 0)
                .findFirst()
                .map(found -> "χ² band " + Numbers.rounded(found.band().low()) + " to "
                        + Numbers.rounded(found.band().high()))
                .orElse("");
        return row(comparison, name, score -> text(statistic.apply(score).mean()), reference);
    }

    private static List<String> row(
            Comparison comparison, String name, Function<Score, String> cell, String reference) {
        List<String> cells = new ArrayList<>(List.of(name));
        comparison.scores.forEach(score -> cells.add(cell.apply(score)));
        cells.add(reference);
        return cells;
    }

    private static String label(Plan plan, int index) {
        Plan.State state = plan.states().get(index);
        return state.name() + (state.unit().isEmpty() ? "" : " [" + state.unit() + "]");
    }

    static String share(Score score, long count) {
        return count == 0 ? "0" : Numbers.count(count) + " (" + text(score.percentage(count)) + " %)";
    }

    static String text(Figure estimate) {
        return Numbers.rounded(estimate.value())
                + (Double.isNaN(estimate.error()) ? "" : " ± " + Numbers.rounded(estimate.error(), 2));
    }
}
