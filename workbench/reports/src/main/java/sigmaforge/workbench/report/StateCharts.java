package sigmaforge.workbench.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import sigmaforge.modeldsl.model.Component;
import sigmaforge.workbench.replay.Estimate;
import sigmaforge.workbench.replay.EstimateError;
import sigmaforge.workbench.report.Chart.Axis;
import sigmaforge.workbench.report.Chart.Series;
import sigmaforge.workbench.report.Chart.Style;
import sigmaforge.workbench.rows.Row;
import sigmaforge.workbench.rows.RowLayout;

/** Each state over a replay: its estimate, its error, and the RMSE. */
final class StateCharts {
    private static final int ESTIMATE = 0;
    private static final int UPPER = 1;
    private static final int LOWER = 2;
    private static final int TRUTH = 3;
    private static final int ERROR = 4;
    private static final int THREE_SIGMA = 5;
    private static final int WINDOWS = 50;
    private static final String BAND = "±3σ";

    private final RowLayout layout;
    private final EstimateError error;
    private final List<Component> components;
    private final List<Trace> traces;
    private final List<Trace> quaternions;
    private final double[] parts = new double[8];

    StateCharts(RowLayout layout) {
        this.layout = layout;
        this.error = new EstimateError(layout);
        this.components = error.components();
        this.traces =
                components.stream().map(component -> new Trace(THREE_SIGMA + 1)).toList();
        this.quaternions =
                components.stream().map(component -> new Trace(parts.length)).toList();
    }

    void add(Row row, Estimate shown) {
        boolean scored = row.hasTruth();
        if (scored) {
            error.measure(shown, row);
        }
        for (int i = 0; i < components.size(); i++) {
            Component component = components.get(i);
            double estimate = shown.state(component.start() + component.index());
            double threeSigma = 3 * Math.sqrt(shown.covariance(i, i));
            double difference = scored ? error.error(i) : Double.NaN;
            traces.get(i)
                    .add(
                            row.seconds(),
                            estimate,
                            estimate + threeSigma,
                            estimate - threeSigma,
                            estimate - difference,
                            difference,
                            threeSigma);
            if (component.isRotation() && component.index() == 0) {
                addQuaternion(quaternions.get(i), component.start(), row, shown);
            }
        }
    }

    /** Of the truth's two signs, which are the same attitude, the one beside the estimate is drawn. */
    private void addQuaternion(Trace trace, int start, Row row, Estimate shown) {
        double agreement = 0;
        for (int k = 0; k < 4; k++) {
            parts[k] = shown.state(start + k);
            parts[4 + k] = row.values()[layout.truthStart() + start + k];
            agreement += parts[k] * parts[4 + k];
        }
        for (int k = 4; k < parts.length; k++) {
            parts[k] *= Math.signum(agreement);
        }
        trace.add(row.seconds(), parts);
    }

    /** For each component its estimate, and beside it its error if there is a truth. */
    List<Chart> estimates() {
        List<Chart> charts = new ArrayList<>();
        for (int i = 0; i < components.size(); i++) {
            Component component = components.get(i);
            Trace trace = traces.get(i);
            if (!component.isRotation()) {
                charts.add(estimate(component, trace));
            } else if (component.index() == 0) {
                charts.add(quaternion(component.variable().name(), quaternions.get(i)));
            }
            if (trace.has(ERROR) || component.isRotation()) {
                charts.add(error(component, trace));
            }
        }
        return charts;
    }

    List<Chart> rmse() {
        return IntStream.range(0, components.size())
                .filter(i -> traces.get(i).has(ERROR))
                .mapToObj(i -> rmse(components.get(i), traces.get(i)))
                .toList();
    }

    private static Chart estimate(Component component, Trace trace) {
        List<Series> series = band(trace.highs(UPPER), trace.lows(LOWER));
        series.add(new Series("estimate", Style.LINE, 0, trace.extremes(ESTIMATE)));
        if (trace.has(TRUTH)) {
            series.add(new Series("truth", Style.REFERENCE, 0, trace.extremes(TRUTH)));
        }
        return new Chart(
                component.name(), Axis.TIME, Axis.linear(component.name(), component.unit()), trace.times(), series);
    }

    private static List<Series> band(List<Double> upper, List<Double> lower) {
        return new ArrayList<>(
                List.of(new Series(BAND, Style.UPPER, 0, upper), new Series(BAND, Style.LOWER, 0, lower)));
    }

    private static Chart quaternion(String name, Trace trace) {
        List<Series> series = new ArrayList<>();
        for (int k = 0; k < 4; k++) {
            series.add(new Series(name + "[" + k + "]", Style.LINE, k, trace.extremes(k)));
        }
        for (int k = 0; k < 4 && trace.has(4); k++) {
            series.add(new Series("true [" + k + "]", Style.REFERENCE, k, trace.extremes(4 + k)));
        }
        return new Chart(name, Axis.TIME, Axis.linear("quaternion component", ""), trace.times(), series);
    }

    private static Chart error(Component component, Trace trace) {
        List<Double> threeSigma = trace.highs(THREE_SIGMA);
        List<Series> series =
                band(threeSigma, threeSigma.stream().map(value -> -value).toList());
        if (trace.has(ERROR)) {
            series.add(new Series("estimate less truth", Style.LINE, 1, trace.extremes(ERROR)));
        }
        String title = component.isRotation()
                ? component.variable().name() + ": error about the body's " + "xyz".charAt(component.index()) + " axis"
                : component.name() + ": error";
        return new Chart(title, Axis.TIME, Axis.linear("error", component.unit()), trace.times(), series);
    }

    private static Chart rmse(Component component, Trace trace) {
        List<Double> claimed = trace.rootMeanSquares(THREE_SIGMA, WINDOWS).stream()
                .map(value -> value / 3)
                .toList();
        return new Chart(
                component.name(),
                Axis.TIME,
                Axis.logarithmic("RMSE", component.unit()),
                trace.times(),
                List.of(
                        new Series("RMSE", Style.LINE, 1, trace.rootMeanSquares(ERROR, WINDOWS)),
                        new Series("the filter's σ", Style.REFERENCE, 0, claimed)));
    }
}
