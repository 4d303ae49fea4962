package sigmaforge.testing;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.opentest4j.TestAbortedException;

class PrerequisiteTest {
    private static final String REASON = "nothing (this only tests how tests skip)";

    @Test
    void whatIsAbsentSkipsTheTestUnlessItIsRequired() {
        assertThatThrownBy(() -> Prerequisite.QEMU.check(false, REASON, "shared"))
                .isInstanceOf(TestAbortedException.class)
                .hasMessageContaining(REASON);
        assertThatThrownBy(() -> Prerequisite.QEMU.check(false, REASON, "shared,qemu"))
                .isInstanceOf(AssertionError.class)
                .hasMessageContainingAll(REASON, "SIGMAFORGE_REQUIRE asks for qemu");
        assertThatCode(() -> Prerequisite.QEMU.check(true, REASON, "qemu")).doesNotThrowAnyException();
    }

    @Test
    void aMisspeltRequirementIsRefused() {
        assertThatThrownBy(() -> Prerequisite.QEMU.check(true, REASON, "shared,quemu"))
                .isInstanceOf(AssertionError.class)
                .hasMessageContainingAll("SIGMAFORGE_REQUIRE", "quemu");
    }
}
