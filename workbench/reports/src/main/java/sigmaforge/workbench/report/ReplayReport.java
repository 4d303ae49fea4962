package sigmaforge.workbench.report;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import sigmaforge.workbench.replay.Replay;
import sigmaforge.workbench.replay.Summary;
import sigmaforge.workbench.rows.Row;
import sigmaforge.workbench.rows.RowLayout;

/** Watches a replay of any length in constant memory, and then makes its page. */
public final class ReplayReport implements Replay.Observer {
    private final RowLayout layout;
    private final StateCharts states;
    private final List<InnovationCharts> sensors;
    private double time;

    public ReplayReport(RowLayout layout) {
        this.layout = layout;
        this.states = new StateCharts(layout);
        this.sensors = IntStream.range(0, layout.sensorCount())
                .mapToObj(sensor -> new InnovationCharts(layout, sensor))
                .toList();
    }

    @Override
    public void after(Row row, Replay replay) {
        if (row.seconds() >= time) {
            time = row.seconds();
            states.add(row, replay.estimate());
        }
        for (InnovationCharts sensor : sensors) {
            sensor.add(time, row, replay);
        }
    }

    /** The page, titled with the model's name and the kind of run, such as {@code replay}. */
    public Report report(String kind, String recipe, Summary summary) {
        return report(kind, recipe, summary, report -> {});
    }

    /** The same, with findings and sections that go before the replay's own, such as a verdict and {@link Latency}. */
    public Report report(String kind, String recipe, Summary summary, Consumer<Report> lead) {
        Report report = new Report(
                layout.model().name() + ": " + kind,
                "Filter " + recipe + ", from " + layout.model().at().file());
        lead.accept(report);
        ReplayFindings.of(summary).forEach(report::finding);
        return report.charts(
                        "Estimates",
                        "A consistent filter's error stays inside its ±3σ band. Drag to zoom, and double-click to undo.",
                        states.estimates())
                .charts(
                        "Innovations",
                        "Each reading less its prediction; one that was refused before that was known is marked at 0."
                                + " Of a long log, the extremes of each bin are shown.",
                        sensors.stream()
                                .flatMap(sensor -> sensor.charts().stream())
                                .toList())
                .charts("RMSE over time", "Over windows, beside the error that the filter claims.", states.rmse())
                .section("Summary", "")
                .lines(summary.lines());
    }
}
