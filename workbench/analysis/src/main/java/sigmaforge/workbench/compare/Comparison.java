package sigmaforge.workbench.compare;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import sigmaforge.workbench.report.Report;
import sigmaforge.workbench.report.Results;

/** The results of a campaign, or of one shard of it. */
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
        return Results.text(
                plan.model() + ": " + ComparisonTables.heading(this),
                ComparisonTables.overview(this),
                ComparisonFindings.of(this));
    }

    @Override
    public List<Map<String, Object>> rows() {
        return scores.stream()
                .map(score -> ComparisonTables.columns(this, score))
                .toList();
    }

    @Override
    public Report report() {
        return ComparisonReport.of(this);
    }
}
