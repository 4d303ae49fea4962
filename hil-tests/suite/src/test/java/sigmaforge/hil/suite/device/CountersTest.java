package sigmaforge.hil.suite.device;

import static org.assertj.core.api.Assertions.assertThat;
import static sigmaforge.testing.Estimates.ok;
import static sigmaforge.testing.Estimates.values;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import sigmaforge.hil.bench.junit.HilExtension;
import sigmaforge.hil.suite.compatibility.FirstRelease;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Protection;
import sigmaforge.runtime.Status;

/** Every number here is read over the link, and the bench compares it with the workstation's. */
class CountersTest {
    @RegisterExtension
    static final HilExtension DEVICE =
            HilExtension.of(FirstRelease.file("../0.2.0/conditions.ssm").normalize());

    @Test
    void theDeviceCountsSkipsRecoveriesAndProtections(Estimator device) {
        assertThat(device.update(0, values(1), 0)).isEqualTo(Status.SKIPPED);
        for (int second = 0; second < 2; second++) {
            assertThat(device.update(1, values(3, 49.9), 0)).isEqualTo(Status.REJECTED);
            ok(device.predict(1));
        }
        assertThat(device.timesProtected(Protection.TRUNCATION)).isZero();
        ok(device.update(1, values(3, 49.9), 0));

        assertThat(device.count(0, Status.SKIPPED)).isOne();
        assertThat(device.recoveriesOf(0)).isZero();
        assertThat(device.recoveriesOf(1)).isOne();
        assertThat(device.timesProtected(Protection.TRUNCATION)).isOne();
        assertThat(device.timesProtected(Protection.ZERO_PIVOT)).isZero();
    }
}
