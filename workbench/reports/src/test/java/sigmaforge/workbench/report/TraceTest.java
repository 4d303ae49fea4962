package sigmaforge.workbench.report;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TraceTest {
    @Test
    void spikesOfOneSampleSurviveThinningAtTheirTime() {
        Trace trace = new Trace(1);
        for (int i = 0; i < 1_000_000; i++) {
            trace.add(i, i == 123_457 ? 50 : i == 123_458 ? -70 : Math.sin(i));
        }
        assertThat(trace.times())
                .hasSizeLessThanOrEqualTo(2 * Trace.CAPACITY)
                .isSorted()
                .endsWith(999_999.0);
        assertThat(trace.extremes(0)).hasSameSizeAs(trace.times()).containsOnlyOnce(50.0, -70.0);
        assertThat(trace.times().get(trace.extremes(0).indexOf(50.0))).isBetween(122_000.0, 125_000.0);
    }

    @Test
    void aShortTraceKeepsEverySampleAndGap() {
        Trace trace = new Trace(1);
        trace.add(0, 6378137.001);
        trace.add(1, Double.NaN);
        trace.add(2, 6378137.002);
        assertThat(trace.extremes(0)).containsExactly(6378137.001, Double.NaN, 6378137.002);
    }
}
