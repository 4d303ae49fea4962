package sigmaforge.workbench.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Any number of samples of a few series, in a fixed space. Neighbours are merged as it fills, and each bin keeps
 * its extremes, so a spike of one sample stays in view.
 */
final class Trace {
    static final int CAPACITY = 1024;

    private final int width;
    private final List<Bin> bins = new ArrayList<>();
    private long samplesPerBin = 1;

    private static final class Bin {
        private final double start;
        private final double[] low;
        private final double[] high;
        private final double[] squares;
        private final long[] counts;
        private double end;
        private long samples;

        Bin(double start, int width) {
            this.start = start;
            low = new double[width];
            high = new double[width];
            squares = new double[width];
            counts = new long[width];
            Arrays.fill(low, Double.POSITIVE_INFINITY);
            Arrays.fill(high, Double.NEGATIVE_INFINITY);
        }

        void widen(int series, double least, double greatest, double square, long count) {
            low[series] = Math.min(low[series], least);
            high[series] = Math.max(high[series], greatest);
            squares[series] += square;
            counts[series] += count;
        }
    }

    Trace(int width) {
        this.width = width;
    }

    /** Adds a value for each series, or NaN. Times must not fall. */
    void add(double time, double... values) {
        if (bins.isEmpty() || bins.get(bins.size() - 1).samples == samplesPerBin) {
            if (bins.size() == CAPACITY) {
                halve();
            }
            bins.add(new Bin(time, width));
        }
        Bin last = bins.get(bins.size() - 1);
        last.end = time;
        last.samples++;
        for (int i = 0; i < width; i++) {
            if (Double.isFinite(values[i])) {
                last.widen(i, values[i], values[i], values[i] * values[i], 1);
            }
        }
    }

    private void halve() {
        for (int i = 0; i < CAPACITY / 2; i++) {
            Bin first = bins.get(2 * i);
            Bin second = bins.get(2 * i + 1);
            for (int s = 0; s < width; s++) {
                first.widen(s, second.low[s], second.high[s], second.squares[s], second.counts[s]);
            }
            first.end = second.end;
            first.samples += second.samples;
            bins.set(i, first);
        }
        bins.subList(CAPACITY / 2, CAPACITY).clear();
        samplesPerBin *= 2;
    }

    /** Whether any samples have been merged. */
    boolean isThinned() {
        return samplesPerBin > 1;
    }

    boolean has(int series) {
        return bins.stream().anyMatch(bin -> bin.counts[series] > 0);
    }

    /** The start and end of each bin, or the time of each sample while none are merged. */
    List<Double> times() {
        List<Double> times = new ArrayList<>();
        bins.forEach(bin -> emit(times, bin.start, bin.end));
        return times;
    }

    /** Both extremes of each bin, the one nearer to the last value first. */
    List<Double> extremes(int series) {
        List<Double> values = new ArrayList<>();
        double last = Double.NEGATIVE_INFINITY;
        for (Bin bin : bins) {
            boolean rising = last <= bin.low[series] / 2 + bin.high[series] / 2;
            double first = rising ? bin.low[series] : bin.high[series];
            double second = rising ? bin.high[series] : bin.low[series];
            emit(values, first, second);
            last = bin.counts[series] == 0 ? last : second;
        }
        return shortened(values);
    }

    List<Double> highs(int series) {
        List<Double> values = new ArrayList<>();
        bins.forEach(bin -> emit(values, bin.high[series], bin.high[series]));
        return shortened(values);
    }

    List<Double> lows(int series) {
        List<Double> values = new ArrayList<>();
        bins.forEach(bin -> emit(values, bin.low[series], bin.low[series]));
        return shortened(values);
    }

    /** The root mean square over each of about this many windows. */
    List<Double> rootMeanSquares(int series, int windows) {
        List<Double> values = new ArrayList<>();
        int length = Math.max(1, bins.size() / windows);
        for (int from = 0; from < bins.size(); from += length) {
            List<Bin> window = bins.subList(from, Math.min(from + length, bins.size()));
            double rms = Math.sqrt(window.stream()
                            .mapToDouble(s -> s.squares[series])
                            .sum()
                    / (double) window.stream().mapToLong(s -> s.counts[series]).sum());
            window.forEach(bin -> emit(values, rms, rms));
        }
        return shortened(values);
    }

    private void emit(List<Double> values, double first, double second) {
        values.add(first);
        if (isThinned()) {
            values.add(second);
        }
    }

    /** Without the digits that no screen can show, which would be most of the page. An empty bin becomes NaN. */
    private static List<Double> shortened(List<Double> values) {
        double[] sorted = values.stream()
                .mapToDouble(v -> v)
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        double interquartile = sorted.length == 0 ? 0 : sorted[sorted.length * 3 / 4] - sorted[sorted.length / 4];
        double scale = StrictMath.pow(10, 5 - Math.floor(StrictMath.log10(interquartile)));
        return values.stream()
                .map(v -> !Double.isFinite(v)
                        ? Double.NaN
                        : Math.abs(v * scale) < 1e15 ? Math.rint(v * scale) / scale : v)
                .toList();
    }
}
