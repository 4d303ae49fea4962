package sigmaforge.workbench.rows;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sigmaforge.modeldsl.model.Component;
import sigmaforge.targets.host.files.Numbers;

/** What is known at one time. A source fills the same row again and again, so {@link #copy} what must last. */
public final class Row {
    private final RowLayout layout;
    private final double[] values;
    private long nanos;
    private long sampledUntil;
    private boolean truthOnly;
    private CharSequence timeText = "";
    private int timeStart;
    private int timeEnd;
    private String origin = "";
    private long line;

    public Row(RowLayout layout) {
        this.layout = layout;
        this.values = new double[layout.size()];
        Arrays.fill(values, Double.NaN);
    }

    /**
     * Empties the row for a new time.
     *
     * @param origin with {@code line} after it, where the row comes from: {@code "drive.csv:"} or {@code "tick "}
     */
    public void start(long nanos, @Nullable String timeAsRead, String origin, long line) {
        stamp(nanos, origin, line);
        String text = timeAsRead == null ? "" : timeAsRead;
        spell(text, 0, text.length());
        Arrays.fill(values, Double.NaN);
    }

    void stamp(long nanos, String origin, long line) {
        this.nanos = nanos;
        sampledUntil = nanos;
        truthOnly = false;
        this.origin = origin;
        this.line = line;
    }

    /** The time's spelling is cut from the text only on demand, so that filling a stored row allocates nothing. */
    void spell(CharSequence text, int start, int end) {
        timeText = text;
        timeStart = start;
        timeEnd = end;
    }

    /** Nanoseconds since the prior. */
    public long nanos() {
        return nanos;
    }

    /** The end of the interval that its averaged and accumulated inputs are for, as a {@code Sequencer} takes it. */
    public long sampledUntil() {
        return sampledUntil;
    }

    public void setSampledUntil(long stamp) {
        sampledUntil = stamp;
    }

    /** Whether the row is there only to be scored, and must not move the filter. */
    public boolean isTruthOnly() {
        return truthOnly;
    }

    public void markTruthOnly() {
        truthOnly = true;
    }

    /** Whether it has a value for anything but the truth. */
    public boolean hasInputOrReading() {
        return hasValue(0, layout.truthStart());
    }

    /** Seconds since the prior. */
    public double seconds() {
        return nanos / 1e9;
    }

    /** The time as the log spells it. */
    public String time() {
        return timeStart == timeEnd ? Numbers.seconds(nanos) : timeAsRead();
    }

    /** Where the user finds this row, such as {@code drive.csv:12}. */
    public String place() {
        return origin + line;
    }

    /** The values themselves, in the layout's order and the declared units. NaN is no value. */
    public double[] values() {
        return values;
    }

    /** Whether any channel of the sensor has a value. */
    public boolean hasReading(int sensor) {
        return hasValue(layout.channelStart(sensor), layout.readingEnd(sensor));
    }

    /** The size of the innovation that the sensor's reading gives: the mean NIS of a consistent filter. */
    public int degreesOfFreedom(int sensor) {
        int present = 0;
        List<Component> channels = layout.channels(sensor);
        for (int i = 0; i < channels.size(); i++) {
            if (has(sensor, channels.get(i))) {
                present++;
            }
        }
        return present;
    }

    /** Whether the sensor's reading has this channel. */
    public boolean has(int sensor, Component channel) {
        return !Double.isNaN(values[layout.channelStart(sensor) + channel.start() + channel.index()]);
    }

    public boolean hasTruth() {
        return hasValue(layout.truthStart(), values.length);
    }

    public Row copy() {
        Row copy = new Row(layout);
        copy.copyFrom(this);
        return copy;
    }

    public void copyFrom(Row other) {
        stamp(other.nanos, other.origin, other.line);
        spell(other.timeText, other.timeStart, other.timeEnd);
        sampledUntil = other.sampledUntil;
        truthOnly = other.truthOnly;
        System.arraycopy(other.values, 0, values, 0, values.length);
    }

    private boolean hasValue(int from, int to) {
        for (int i = from; i < to; i++) {
            if (!Double.isNaN(values[i])) {
                return true;
            }
        }
        return false;
    }

    /** Empty if the row was not read from text. */
    String timeAsRead() {
        return timeText.subSequence(timeStart, timeEnd).toString();
    }

    /** The {@link #place} without its line, which tells one file's rows from another's. */
    public String origin() {
        return origin;
    }

    long line() {
        return line;
    }
}
