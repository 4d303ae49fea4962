package sigmaforge.hil.bench.verdict;

import java.util.ArrayList;
import java.util.List;
import sigmaforge.workbench.report.Finding;
import sigmaforge.workbench.report.Latency;
import sigmaforge.workbench.report.ReplayReport;
import sigmaforge.workbench.report.Report;

/** The verdict as a page: its checks lead the findings, and its latencies go before the replay's charts. */
final class VerdictPage {
    private static final String KIND = "HIL verdict";

    private VerdictPage() {}

    static String of(Verdict verdict, ReplayReport charts) {
        if (verdict.replay().isPresent()) {
            return charts.report(KIND, verdict.recipe(), verdict.replay().get(), page -> lead(page, verdict))
                    .html();
        }
        Report page = new Report(verdict.model() + ": " + KIND, "Filter " + verdict.recipe());
        lead(page, verdict);
        return page.html();
    }

    private static void lead(Report page, Verdict verdict) {
        for (Verdict.Check check : verdict.checks()) {
            page.finding(new Finding(
                    check.passed() ? Finding.Level.GOOD : Finding.Level.PROBLEM,
                    (check.passed() ? "Passed, " : "Failed, ") + check.name() + ": "
                            + String.join("; ", check.detail().lines().limit(2).toList()) + "."));
        }
        List<String> lines = new ArrayList<>(VerdictText.setting(verdict));
        lines.addAll(VerdictText.checks(verdict));
        page.section("Verdict", "").lines(lines);
        List<Latency> latencies = new ArrayList<>();
        verdict.timings()
                .named(false)
                .forEach((name, times) -> latencies.add(new Latency(name, at -> (double) times.at(at))));
        if (!latencies.isEmpty()) {
            Latency.addTo(
                    page,
                    "A step is the predictions and updates of one row, and is cold among the first after a start."
                            + (verdict.emulated() ? " These times are emulated, and say nothing about a board." : ""),
                    latencies);
        }
    }
}
