package sigmaforge.codegen.program;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** An immutable row of numbers, equal to any other with the same contents. */
public final class ConstantTable {
    private final double[] values;
    private final int hash;

    public ConstantTable(double[] values) {
        this.values = values.clone();
        this.hash = Arrays.hashCode(values);
    }

    /** A template in which every entry is computed. */
    public static ConstantTable unknown(int size) {
        double[] values = new double[size];
        Arrays.fill(values, Double.NaN);
        return new ConstantTable(values);
    }

    public int size() {
        return values.length;
    }

    public DoubleStream values() {
        return Arrays.stream(values);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ConstantTable table && Arrays.equals(values, table.values);
    }

    @Override
    public int hashCode() {
        return hash;
    }
}
