package sigmaforge.hil.suite.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.testing.Estimates;
import sigmaforge.testing.Filters;
import sigmaforge.testing.Project;

/** A snapshot of release 0.2.0 that holds which sensors have started, and a skipped reading in its history. */
class ConditionsKeptTest {
    @Test
    void aLateStartAdmitsTheReadingThatAnOldSnapshotSkipped() {
        Estimator filter = Filters.estimator(Project.text(FirstRelease.file("../0.2.0/conditions.ssm")), "kf");
        List<String> kept = FirstRelease.lines("../0.2.0/conditions.snapshot.txt");
        double[] snapshot = Stream.of(kept.get(1).split(" "))
                .mapToDouble(Double::parseDouble)
                .toArray();
        assertThat(HexFormat.of().toHexDigits(filter.fingerprint())).isEqualTo(kept.get(0));
        assertThat(filter.snapshotSize()).isEqualTo(snapshot.length);
        Estimates.ok(filter.restore(snapshot, 0));
        assertThat(filter.count(0, Status.SKIPPED)).isOne();

        // z = 5 at time 0 gives x = 4 and P = 0.8. A second later P is 1.3, and y = 7.3 has the gain 1.3 / 3.3.
        Estimates.ok(filter.updateLate(1, 1, Estimates.values(3, 5), 0));
        Estimates.assertEstimate(filter, Estimates.values(5.3), 1.3 * 2 / 3.3);
    }
}
