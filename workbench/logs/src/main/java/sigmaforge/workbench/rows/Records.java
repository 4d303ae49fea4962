package sigmaforge.workbench.rows;

import java.util.ArrayList;
import java.util.List;

/**
 * A list of records of so many doubles each. It grows by small pages, so it never copies itself and needs no large
 * stretch of free memory. Threads may work on different records while nobody adds any.
 */
public final class Records {
    private static final int PAGE = 1 << 14;

    private final List<double[]> pages = new ArrayList<>();
    private final int width;
    private final int perPage;
    private int size;

    public Records(int width) {
        this.width = width;
        perPage = Math.max(1, PAGE / Math.max(1, width));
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
        if (size == pages.size() * perPage) {
            pages.add(new double[perPage * width]);
        }
        write(size, 0, start, 0, start.length);
        return size++;
    }

    public double get(int record, int field) {
        return pages.get(record / perPage)[record % perPage * width + field];
    }

    public void set(int record, int field, double value) {
        pages.get(record / perPage)[record % perPage * width + field] = value;
    }

    /** Fills the array from this field on. */
    public void read(int record, int field, double[] to) {
        System.arraycopy(pages.get(record / perPage), record % perPage * width + field, to, 0, to.length);
    }

    public void write(int record, int field, double[] from) {
        write(record, field, from, 0, from.length);
    }

    public void write(int record, int field, double[] from, int offset, int count) {
        System.arraycopy(from, offset, pages.get(record / perPage), record % perPage * width + field, count);
    }
}
