package sigmaforge.hil.bench.verdict;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import sigmaforge.targets.host.files.Numbers;
import sigmaforge.workbench.text.TextTable;

/** The verdict for people. */
public final class VerdictText {
    private VerdictText() {}

    static String of(Verdict verdict) {
        List<String> lines = new ArrayList<>(setting(verdict));
        lines.add("");
        if (verdict.steps() > 0) {
            lines.add(timings(verdict).aligned());
        }
        verdict.replay().ifPresent(summary -> {
            lines.addAll(summary.lines());
            lines.add("");
        });
        lines.addAll(checks(verdict));
        return String.join("\n", lines) + "\n";
    }

    static List<String> checks(Verdict verdict) {
        List<String> lines = new ArrayList<>();
        for (Verdict.Check check : verdict.checks()) {
            lines.add((check.passed() ? "pass  " : "FAIL  ") + check.name() + ": "
                    + check.detail().replace("\n", "\n      "));
        }
        lines.add("verdict: " + (verdict.passed() ? "PASS" : "FAIL") + (verdict.emulated() ? " (emulated)" : ""));
        return lines;
    }

    /** What ran where, and how the link fared. */
    static List<String> setting(Verdict verdict) {
        List<String> lines = new ArrayList<>();
        lines.add("model: " + verdict.model() + ", " + verdict.recipe() + ", fingerprint " + verdict.fingerprint());
        lines.add("device: " + verdict.device()
                + (verdict.emulated() ? ", emulated: its timings say nothing about a board" : "")
                + verdict.footprint()
                        .map(cost -> ", ready in " + duration(cost.readyNanoseconds()) + ", at most "
                                + Numbers.rounded(cost.residentBytes() / 1e6) + " MB resident")
                        .orElse(""));
        if (!verdict.faults().isEmpty()) {
            lines.add(verdict.faults().entrySet().stream()
                    .map(fault -> fault.getKey() + " " + Numbers.count(fault.getValue()))
                    .collect(Collectors.joining(", ", "faults injected: ", "")));
        }
        Verdict.Traffic traffic = verdict.traffic();
        if (traffic.resent() + traffic.damaged() + traffic.repeated() > 0) {
            lines.add("link: " + Numbers.count(traffic.resent(), "request") + " sent again; the device dropped "
                    + Numbers.count(traffic.damaged(), "damaged frame") + " and knew "
                    + Numbers.count(traffic.repeated(), "repeated command"));
        }
        return lines;
    }

    private static TextTable timings(Verdict verdict) {
        List<List<String>> rows = new ArrayList<>();
        verdict.timings()
                .named(true)
                .forEach((name, times) -> rows.add(List.of(
                        name,
                        Numbers.count(times.count()),
                        duration(times.at(50)),
                        duration(times.at(99)),
                        duration(times.at(99.9)),
                        duration(times.at(100)))));
        return new TextTable(
                List.of(verdict.emulated() ? "latency (emulated)" : "latency", "steps", "p50", "p99", "p99.9", "max"),
                rows);
    }

    public static String duration(long nanoseconds) {
        String[] units = {"ns", "us", "ms", "s"};
        double amount = (double) nanoseconds;
        int unit = 0;
        for (; amount >= 999.5 && unit < units.length - 1; unit++) {
            amount /= 1000;
        }
        return Numbers.rounded(amount) + " " + units[unit];
    }
}
