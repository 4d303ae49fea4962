package sigmaforge.workbench.smooth.gaussian;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import sigmaforge.targets.host.files.Numbers;
import sigmaforge.workbench.report.Chart;
import sigmaforge.workbench.report.Finding;
import sigmaforge.workbench.report.Report;
import sigmaforge.workbench.text.TextTable;

/**
 * How an iterated smoother's passes went. They are not damped, and need not settle.
 *
 * @param refusal where and why the pass after these was given up
 */
public record Convergence(List<Pass> passes, Optional<String> refusal) {
    /** A pass that moves no state by more standard deviations than this has settled for any practical purpose. */
    private static final double SETTLED = 0.01;

    /** The most passes that a summary lists. */
    private static final int LISTED = 20;

    /**
     * One pass.
     *
     * @param change the furthest that it moved any state at any time, in smoothed standard deviations
     * @param logLikelihood of the readings in SI, under the model as the pass linearised it
     */
    public record Pass(double change, double logLikelihood) {}

    Pass last() {
        return passes.get(passes.size() - 1);
    }

    boolean settled() {
        return refusal.isEmpty() && last().change() <= SETTLED;
    }

    List<String> lines() {
        List<String> lines = new ArrayList<>(
                table().aligned().lines().map(line -> "  " + line).toList());
        lines.add((settled() ? "converged" : "not converged") + " after " + count());
        return lines;
    }

    Optional<String> warning() {
        if (settled()) {
            return Optional.empty();
        }
        return Optional.of(refusal.map(why -> "the result is that of " + count() + ", as the next was refused " + why)
                .orElse("the iteration has not converged: its last pass moved a state by "
                        + Numbers.rounded(last().change()) + " standard deviations; " + advice()));
    }

    private String advice() {
        double halfway = passes.get((passes.size() - 1) / 2).change();
        return passes.size() < 4 || last().change() < halfway / 2
                ? "try more iterations"
                : "it may never settle, so try another method or a better prior";
    }

    void describe(Report report) {
        if (settled()) {
            report.finding(new Finding(Finding.Level.GOOD, "The iteration converged after " + count() + "."));
        }
        List<Double> numbers = IntStream.rangeClosed(1, passes.size())
                .mapToObj(i -> (double) i)
                .toList();
        List<Double> changes = passes.stream()
                .map(pass -> pass.change() > 0 ? pass.change() : Double.NaN)
                .toList();
        report.charts(
                        "Convergence",
                        "The furthest that each pass moved any state at any time, in smoothed standard deviations.",
                        List.of(new Chart(
                                "Change in each pass",
                                Chart.Axis.linear("pass", ""),
                                Chart.Axis.logarithmic("change", "σ"),
                                numbers,
                                List.of(new Chart.Series("change", Chart.Style.LINE, 0, changes)))))
                .table(table());
    }

    private String count() {
        return passes.size() + (passes.size() == 1 ? " pass" : " passes");
    }

    private TextTable table() {
        int stride = (passes.size() - 1) / LISTED + 1;
        return new TextTable(
                List.of("pass", "change in sd", "log-likelihood"),
                IntStream.range(0, passes.size())
                        .filter(i -> i % stride == 0 || i == passes.size() - 1)
                        .mapToObj(i -> List.of(
                                String.valueOf(i + 1),
                                Numbers.rounded(passes.get(i).change()),
                                Numbers.rounded(passes.get(i).logLikelihood(), 10)))
                        .toList());
    }
}
