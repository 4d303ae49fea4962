package sigmaforge.workbench.rows;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A list of records, each a fixed number of doubles. It grows by small pages, so it copies little and needs no large
 * stretch of free memory. Threads may work on different records while nobody adds any.
 */
public final class Records {
    private static final int PAGE = 1 << 14;

    private final List<double[]> pages = new ArrayList<>();
    private final int width;
    /** A page holds 2 to this power of records, so that finding one takes no division. */
    private final int pageBits;

    private int size;

    public Records(int width) {

        this.width = width;
        pageBits = Integer.numberOfTrailingZeros(Integer.highestOneBit(Math.max(1, PAGE / Math.max(1, width))));
    }

    /** So many records of zeros. */
    public static Records of(int size, int width) {
        Records records = new Records(width);
        while (records.size < size) {
            records.add();
        }
        return records;
    }

    public int size() {
        return size;
    }

    public int width() {
        return width;
    }

    /** Adds a record that starts with these values, and returns its index. */
    public int add(double... start) {
        if (size >> pageBits == pages.size()) {
            pages.add(new double[size == 0 ? width : width << pageBits]);
        } else if (start(size) == page(size).length) {
            // The first page doubles up to its full size, since a Monte Carlo study holds thousands of short lists.
            pages.set(0, Arrays.copyOf(page(0), 2 * page(0).length));
        }
        write(size, 0, start, 0, start.length);
        return size++;
    }

    public double get(int record, int field) {
        return page(record)[start(record) + field];
    }

    public void set(int record, int field, double value) {
        page(record)[start(record) + field] = value;
    }

    /** Fills the array from this field on. */
    public void read(int record, int field, double[] to) {
        System.arraycopy(page(record), start(record) + field, to, 0, to.length);
    }

    public void write(int record, int field, double[] from) {
        write(record, field, from, 0, from.length);
    }

    public void write(int record, int field, double[] from, int offset, int count) {
        System.arraycopy(from, offset, page(record), start(record) + field, count);
    }

    private double[] page(int record) {
        return pages.get(record >> pageBits);
    }

    private int start(int record) {
        return (record & ((1 << pageBits) - 1)) * width;
    }
}
