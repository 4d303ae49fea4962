package sigmaforge.workbench.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import sigmaforge.targets.host.files.Numbers;
import sigmaforge.workbench.report.Chart.Axis;
import sigmaforge.workbench.report.Chart.Series;
import sigmaforge.workbench.report.Chart.Style;
import sigmaforge.workbench.text.TextTable;

/**
 * How long calls of one kind took.
 *
 * @param nanosAtPercentile for 0 to 100, as a histogram's {@code getValueAtPercentile}
 */
public record Latency(String name, DoubleUnaryOperator nanosAtPercentile) {
    private static final List<Double> PERCENTILES = List.of(0.0, 50.0, 90.0, 99.0, 99.9, 99.99, 100.0);
    private static final List<String> LABELS = List.of("min", "50", "90", "99", "99.9", "99.99", "max");

    /** Adds a section with the percentiles as a chart and as a table. */
    public static void addTo(Report report, String explanation, List<Latency> latencies) {
        List<Series> series = new ArrayList<>();
        List<List<String>> rows = new ArrayList<>();
        for (Latency latency : latencies) {
            List<Double> micros = PERCENTILES.stream()
                    .map(percentile -> latency.nanosAtPercentile().applyAsDouble(percentile) / 1e3)
                    .toList();
            series.add(new Series(latency.name(), Style.LINE, series.size(), micros));
            List<String> row = new ArrayList<>(List.of(latency.name()));
            micros.forEach(value -> row.add(Numbers.rounded(value)));
            rows.add(row);
        }
        List<Double> places =
                IntStream.range(0, LABELS.size()).mapToObj(i -> (double) i).toList();
        Chart chart = new Chart(
                "Latency percentiles",
                Axis.linear("percentile", "%"),
                Axis.logarithmic("latency", "µs"),
                places,
                LABELS,
                series);
        List<String> headings = new ArrayList<>(List.of("µs at percentile"));
        headings.addAll(LABELS);
        report.charts("Latency", explanation, List.of(chart)).table(new TextTable(headings, rows));
    }
}
