package sigmaforge.workbench.replay;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import sigmaforge.workbench.rows.Row;
import sigmaforge.workbench.rows.RowLayout;

/**
 * Looks for the values that a sensor writes when it has no reading, such as a receiver's 0, 0. They are far from the
 * prediction, and either are all zero, or repeat exactly until the sensor returns to about where it was.
 */
final class Placeholders {
    /** For each channel: ten standard deviations. */
    private static final double WILD_NIS = 100;

    private static final int MIN_REPEATS = 3;

    private final RowLayout layout;
    private final int sensor;
    private final double[] last;
    private final double[] beforeRun;
    private boolean any;
    private long repeats;
    private String runStart = "";
    private Optional<String> found = Optional.empty();

    Placeholders(RowLayout layout, int sensor) {
        this.layout = layout;
        this.sensor = sensor;
        last = new double[layout.readingEnd(sensor) - layout.channelStart(sensor)];
        beforeRun = new double[last.length];
    }

    /** Takes a reading that was fused or gated, with its NIS. */
    void add(Row row, double nis) {
        double[] values = row.values();
        int from = layout.channelStart(sensor);
        if (found.isPresent()) {
            return;
        }
        if (repeats > 0 && Arrays.equals(values, from, from + last.length, last, 0, last.length)) {
            repeats++;
            return;
        }
        boolean wild = nis > WILD_NIS * row.degreesOfFreedom(sensor);
        if (repeats >= MIN_REPEATS && distance(values, from, beforeRun) < distance(values, from, last)) {
            found = Optional.of("holds one value far from the estimate for " + repeats + " readings from " + runStart);
        } else if (wild && IntStream.range(from, from + last.length).noneMatch(i -> Math.abs(values[i]) > 0)) {
            found = Optional.of("reads exactly 0, far from the estimate, first at " + row.place());
        }
        repeats = wild && any ? 1 : 0;
        if (repeats > 0) {
            runStart = row.place();
            System.arraycopy(last, 0, beforeRun, 0, last.length);
        }
        System.arraycopy(values, from, last, 0, last.length);
        any = true;
    }

    /** Over the channels that both readings have. */
    private static double distance(double[] values, int from, double[] other) {
        return IntStream.range(0, other.length)
                .mapToDouble(i -> Math.abs(values[from + i] - other[i]))
                .filter(Double::isFinite)
                .sum();
    }

    Optional<String> warning() {
        String name = layout.model().sensors().get(sensor).name();
        String channel = layout.model().sensors().get(sensor).channels().get(0).name();
        return found.map(what -> "the sensor '" + name + "' " + what
                + "; if that means no reading, skip it with a 'when' line in the sensor, which can test read(" + channel
                + ")");
    }
}
