package sigmaforge.workbench.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import sigmaforge.runtime.Status;
import sigmaforge.targets.host.files.Numbers;
import sigmaforge.workbench.replay.Consistency;
import sigmaforge.workbench.replay.Outcomes;
import sigmaforge.workbench.replay.Summary;
import sigmaforge.workbench.report.Finding.Level;

/** What a replay's figures mean. */
final class ReplayFindings {
    /** Along one run, errors are far from independent: about this many rows count as one sample of the NEES. */
    private static final double ROWS_PER_SAMPLE = 100;

    private static final double NEES_TOLERANCE = 2;
    private static final double NIS_TOLERANCE = 1.5;
    private static final double MANY_REFUSED = 0.05;

    private ReplayFindings() {}

    static List<Finding> of(Summary summary) {
        List<Finding> findings = new ArrayList<>();
        if (summary.accuracy().nees().count() > 0) {
            findings.add(nees(summary));
            findings.add(new Finding(
                    Level.NOTE,
                    "RMSE against the truth: "
                            + summary.accuracy().rmse().stream()
                                    .map(rmse -> rmse.name() + " " + rmse.amount())
                                    .collect(Collectors.joining("; "))
                            + "."));
        } else {
            findings.add(new Finding(
                    Level.NOTE, "There is no truth to score against, so only the innovations judge the filter."));
        }
        for (Summary.Readings readings : summary.readings()) {
            if (readings.nis().count() > 0) {
                findings.add(nis(readings.sensor().name(), readings.nis()));
            }
            Outcomes outcomes = readings.outcomes();
            String name = readings.sensor().name();
            long skipped = outcomes.count(Status.SKIPPED);
            long all = outcomes.refused() + outcomes.count(Status.OK) + skipped;
            if (skipped > 0) {
                findings.add(new Finding(
                        skipped == all ? Level.WARNING : Level.NOTE,
                        "Of " + Numbers.count(all, "reading") + " from " + name + ", its condition skipped "
                                + Numbers.count(skipped) + "."));
            }
            summary.recoveries(readings)
                    .ifPresent(recoveries -> findings.add(new Finding(
                            Level.WARNING,
                            "The gate of " + name + " made " + recoveries + ". The estimate jumps at each.")));
            if (outcomes.refused() > 0) {
                findings.add(new Finding(
                        outcomes.refused() > MANY_REFUSED * (double) all ? Level.WARNING : Level.NOTE,
                        "Of " + Numbers.count(all, "reading") + " from "
                                + readings.sensor().name() + ", the filter refused "
                                + String.join("; ", outcomes.refusals()) + "."));
            }
        }
        summary.protections()
                .forEach(line -> findings.add(new Finding(Level.NOTE, "To keep the estimate valid, " + line + ".")));
        summary.warnings().forEach(warning -> findings.add(new Finding(Level.WARNING, warning)));
        return findings;
    }

    private static Finding nees(Summary summary) {
        Consistency nees = summary.accuracy().nees();
        Band band = Band.of(nees.expected(), Math.max(1, (double) nees.count() / ROWS_PER_SAMPLE))
                .tolerating(nees.expected(), NEES_TOLERANCE);
        // Understated sensor noise inflates NIS at least as much as NEES. Understated process noise does not.
        String cause = summary.readings().stream()
                .filter(readings -> excess(readings.nis()) > Math.max(NIS_TOLERANCE, 0.9 * excess(nees)))
                .findFirst()
                .map(readings -> "the noise of " + readings.sensor().name())
                .orElse("the process noise");
        return band.judge(
                nees.mean(),
                "The filter is overconfident: NEES " + nees + "; " + cause + " is probably too small.",
                "The filter is too cautious: NEES " + nees + "; its noise or its prior is probably too large.",
                "The filter's errors agree with its covariance: NEES " + nees + ".");
    }

    private static Finding nis(String sensor, Consistency nis) {
        Band band = Band.of(nis.expected(), (double) nis.count()).tolerating(nis.expected(), NIS_TOLERANCE);
        return band.judge(
                nis.mean(),
                "The filter is overconfident about " + sensor + ": NIS " + nis
                        + "; the sensor's noise or the process noise is probably too small.",
                "Readings from " + sensor + " are closer than the filter expects: NIS " + nis
                        + "; the sensor's noise is probably too large.",
                "Readings from " + sensor + " scatter as the filter expects: NIS " + nis + ".");
    }

    private static double excess(Consistency statistic) {
        return statistic.mean() / statistic.expected();
    }
}
