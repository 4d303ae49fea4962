package sigmaforge.workbench.smooth;

import java.util.List;
import sigmaforge.workbench.replay.Estimate;
import sigmaforge.workbench.report.Finding;
import sigmaforge.workbench.report.Report;

/** The result of smoothing a log. */
public interface Smoothed {
    /** The estimate for the row with this index, in the order of arrival. It holds until the next call. */
    Estimate at(int row);

    /** Lines for the summary, which say what was done. */
    List<String> lines();

    default List<String> warnings() {
        return List.of();
    }

    /** Adds the findings and sections that go before those of the replay. */
    default void describe(Report report) {
        lines().forEach(line -> report.finding(new Finding(Finding.Level.NOTE, line)));
        warnings().forEach(line -> report.finding(new Finding(Finding.Level.WARNING, line)));
    }
}
