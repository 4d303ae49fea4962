package sigmaforge.workbench.tune;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sigmaforge.targets.host.files.Numbers;
import sigmaforge.workbench.replay.Replay;
import sigmaforge.workbench.replay.Summary;
import sigmaforge.workbench.report.Chart;
import sigmaforge.workbench.report.Finding;
import sigmaforge.workbench.report.ReplayReport;
import sigmaforge.workbench.report.Report;
import sigmaforge.workbench.text.TextTable;
import sigmaforge.workbench.tune.objective.Recording;
import sigmaforge.workbench.tune.objective.TunedParam;
import sigmaforge.workbench.tune.search.FittedValues;

/** A tuning's page: the values, how well they are known, and a replay under them. */
public final class TuningReport {
    /** A slice has so many points on each side of the estimate, and reaches three standard errors. */
    private static final int SLICE = 6;

    private static final int BINS = 30;
    private static final int MAX_POINTS = 1000;

    private final Tuning tuning;
    private final List<TunedParam> unknowns;
    private final FittedValues estimate;

    private TuningReport(Tuning tuning) {
        this.tuning = tuning;
        unknowns = tuning.problem().unknowns();
        estimate = tuning.estimate();
    }

    /** The replay is that of the first recording. */
    public static Report of(Tuning tuning, List<String> modelLines) {
        Recording first = tuning.problem().recordings().get(0);
        ReplayReport replay = new ReplayReport(first.layout());
        Summary summary = Replay.run(
                first.rows().source(), tuning.filter().filter(tuning.estimate().values()), List.of(replay));
        return replay.report(
                "tune",
                tuning.problem().recipe(),
                summary,
                report -> new TuningReport(tuning).lead(report, modelLines));
    }

    private void lead(Report report, List<String> modelLines) {
        tuning.warnings().forEach(warning -> report.finding(new Finding(Finding.Level.WARNING, sentence(warning))));
        report.finding(new Finding(Finding.Level.NOTE, sentence(tuning.outcome())));
        report.section("Params", "In their declared units, each with its standard error.")
                .table(values())
                .lines(modelLines);
        if (unknowns.size() > 1) {
            report.section("Correlations", "Near 1 or -1, the logs cannot tell two params apart.")
                    .table(correlations());
        }
        for (int i = 0; i < tuning.after().size(); i++) {
            report.section(
                            tuning.after().size() > 1 ? "Recording " + (i + 1) : "Before and after",
                            String.join(
                                    "; ", tuning.problem().recordings().get(i).description()))
                    .table(tuning.changes(i));
        }
        if (tuning.chain().isPresent()) {
            double[][] draws = tuning.chain().get().draws().getData();
            report.charts(
                    "Posterior",
                    "A chain that has mixed looks like noise about one level.",
                    each().mapToObj(i -> Stream.of(histogram(i, draws[i]), trace(i, draws[i])))
                            .flatMap(charts -> charts)
                            .toList());
        } else {
            double minimum = tuning.objective().value(estimate.values());
            report.charts(
                    "Search",
                    "The " + tuning.quantity() + " by trial, and its rise as one param moves with the others held.",
                    Stream.concat(
                                    Stream.of(search()),
                                    each().filter(i -> Double.isFinite(estimate.sds()[i]))
                                            .mapToObj(i -> slice(i, minimum)))
                            .toList());
        }
    }

    private IntStream each() {
        return IntStream.range(0, unknowns.size());
    }

    private static String sentence(String text) {
        return Character.toUpperCase(text.charAt(0)) + text.substring(1) + ".";
    }

    private TextTable values() {
        return new TextTable(
                List.of("param", "before", "tuned", "±", "unit", "bounds"),
                each().mapToObj(i -> {
                            TunedParam unknown = unknowns.get(i);
                            return List.of(
                                    unknown.name(),
                                    Numbers.rounded(unknown.start(), 6),
                                    tuning.formatted(i, 1),
                                    Numbers.rounded(estimate.sds()[i]),
                                    unknown.param().unit().text(),
                                    Numbers.rounded(unknown.min(), 6) + " .. " + Numbers.rounded(unknown.max(), 6));
                        })
                        .toList());
    }

    private TextTable correlations() {
        return new TextTable(
                Stream.concat(Stream.of(""), unknowns.stream().map(TunedParam::name))
                        .toList(),
                each().mapToObj(i -> Stream.concat(
                                        Stream.of(unknowns.get(i).name()),
                                        each().mapToObj(j -> Numbers.rounded(
                                                estimate.correlations().getEntry(i, j), 2)))
                                .toList())
                        .toList());
    }

    private Chart search() {
        List<Double> trials = IntStream.rangeClosed(1, tuning.history().size())
                .asDoubleStream()
                .boxed()
                .toList();
        return line(
                "Search",
                Chart.Axis.linear("trial", ""),
                Chart.Axis.linear(tuning.quantity(), ""),
                trials,
                tuning.history());
    }

    private Chart slice(int i, double minimum) {
        List<Double> places = IntStream.rangeClosed(-SLICE, SLICE)
                .mapToObj(k -> unknowns.get(i).clamped(estimate.values()[i] + 3 * estimate.sds()[i] * k / SLICE))
                .distinct()
                .toList();
        List<Double> rises = places.stream()
                .map(place -> {
                    double[] values = estimate.values().clone();
                    values[i] = place;
                    return tuning.objective().value(values) - minimum;
                })
                .toList();
        return line(unknowns.get(i).name(), axis(i), Chart.Axis.linear("rise", ""), places, rises);
    }

    private Chart histogram(int i, double[] draws) {
        double low = Arrays.stream(draws).min().orElseThrow();
        double width = Math.max(Arrays.stream(draws).max().orElseThrow() - low, BINS * Math.ulp(low)) / BINS;
        double[] shares = new double[BINS];
        Arrays.stream(draws)
                .forEach(draw -> shares[Math.min(BINS - 1, (int) ((draw - low) / width))] += 100.0 / draws.length);
        List<Double> centres = IntStream.range(0, BINS)
                .mapToObj(bin -> low + (bin + 0.5) * width)
                .toList();
        return line(
                unknowns.get(i).name(),
                axis(i),
                Chart.Axis.linear("draws", "%"),
                centres,
                Arrays.stream(shares).boxed().toList());
    }

    private Chart trace(int i, double[] draws) {
        int stride = 1 + (draws.length - 1) / MAX_POINTS;
        List<Double> steps = DoubleStream.iterate(0, step -> step < draws.length, step -> step + stride)
                .boxed()
                .toList();
        return line(
                "Draws of " + unknowns.get(i).name(),
                Chart.Axis.linear("draw", ""),
                axis(i),
                steps,
                steps.stream().map(step -> draws[step.intValue()]).toList());
    }

    private Chart.Axis axis(int i) {
        return Chart.Axis.linear(
                unknowns.get(i).name(), unknowns.get(i).param().unit().text());
    }

    private static Chart line(String title, Chart.Axis xAxis, Chart.Axis yAxis, List<Double> x, List<Double> y) {
        return new Chart(title, xAxis, yAxis, x, List.of(new Chart.Series(yAxis.label(), Chart.Style.LINE, 0, y)));
    }
}
