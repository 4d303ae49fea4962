package sigmaforge.workbench.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.hipparchus.distribution.continuous.ChiSquaredDistribution;
import sigmaforge.modeldsl.model.Component;
import sigmaforge.runtime.Status;
import sigmaforge.workbench.replay.Replay;
import sigmaforge.workbench.report.Chart.Axis;
import sigmaforge.workbench.report.Chart.Series;
import sigmaforge.workbench.report.Chart.Style;
import sigmaforge.workbench.rows.Row;
import sigmaforge.workbench.rows.RowLayout;

/** One sensor over a replay: each channel's innovation, and the NIS. */
final class InnovationCharts {
    private static final int ACCEPTED = 0;
    private static final int REFUSED = 1;

    private final int sensor;
    private final String name;
    private final List<Component> channels;
    private final List<Trace> innovations;
    private final Trace nis = new Trace(2);

    InnovationCharts(RowLayout layout, int sensor) {
        this.sensor = sensor;
        this.name = layout.model().sensors().get(sensor).name();
        this.channels = layout.channels(sensor);
        this.innovations = channels.stream().map(channel -> new Trace(2)).toList();
    }

    void add(double time, Row row, Replay replay) {
        if (!row.hasReading(sensor) || replay.reading(sensor) == Status.SKIPPED) {
            return;
        }
        boolean accepted = replay.reading(sensor) == Status.OK;
        boolean measured = !Double.isNaN(replay.nis(sensor));
        for (int i = 0; i < channels.size(); i++) {
            if (row.has(sensor, channels.get(i))) {
                mark(innovations.get(i), time, measured ? replay.filter().innovation(sensor, i) : 0, accepted);
            }
        }
        if (measured) {
            mark(nis, time, replay.nis(sensor), accepted);
        }
    }

    private static void mark(Trace trace, double time, double value, boolean accepted) {
        trace.add(time, accepted ? value : Double.NaN, accepted ? Double.NaN : value);
    }

    List<Chart> charts() {
        List<Chart> charts = new ArrayList<>();
        for (int i = 0; i < channels.size(); i++) {
            Component channel = channels.get(i);
            Trace trace = innovations.get(i);
            Axis axis = Axis.linear("innovation", channel.unit());
            charts.add(new Chart(name + ": " + channel.name(), Axis.TIME, axis, trace.times(), dots(trace)));
        }
        List<Double> times = nis.times();
        List<Series> series = dots(nis);
        double limit = new ChiSquaredDistribution(channels.size()).inverseCumulativeProbability(0.99);
        series.add(new Series("χ² at 99 %", Style.REFERENCE, 0, Collections.nCopies(times.size(), limit)));
        charts.add(new Chart(name + ": NIS", Axis.TIME, Axis.linear("NIS", ""), times, series));
        charts.removeIf(chart -> chart.x().isEmpty());
        return charts;
    }

    private static List<Series> dots(Trace trace) {
        // As dots, the extremes alone would look like two bands with nothing between.
        Style style = trace.isThinned() ? Style.LINE : Style.DOTS;
        List<Series> series = new ArrayList<>(List.of(new Series("accepted", style, 0, trace.extremes(ACCEPTED))));
        if (trace.has(REFUSED)) {
            series.add(new Series("refused", Style.MARKS, 0, trace.extremes(REFUSED)));
        }
        return series;
    }
}
