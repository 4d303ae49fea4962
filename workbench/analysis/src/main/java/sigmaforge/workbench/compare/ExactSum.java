package sigmaforge.workbench.compare;

import java.util.Arrays;

/**
 * A sum without rounding, kept as doubles that do not overlap (Shewchuk 1997). Its value is the same in whatever order
 * the terms come, and so for any number of threads and shards.
 */
final class ExactSum {
    private double[] parts = new double[2];
    private int size;

    /** Adds a finite term. */
    void add(double term) {
        if (term == 0) {
            return;
        }
        double carry = term;
        int count = 0;
        for (int i = 0; i < size; i++) {
            double sum = carry + parts[i];
            double absorbed = sum - carry;
            double error = (carry - (sum - absorbed)) + (parts[i] - absorbed);
            if (error != 0) {
                parts[count++] = error;
            }
            carry = sum;
        }
        if (count == parts.length) {
            parts = Arrays.copyOf(parts, 2 * count);
        }
        parts[count] = carry;
        size = count + 1;
    }

    /** Doubles that add up to it exactly. */
    double[] parts() {
        return Arrays.copyOf(parts, size);
    }

    /** The nearest double. */
    double value() {
        double sum = 0;
        for (int i = size - 1; i >= 0; i--) {
            double rounded = sum + parts[i];
            double error = parts[i] - (rounded - sum);
            sum = rounded;
            if (error != 0) {
                // The smaller parts matter only to break a tie.
                boolean beyond = i > 0 && Math.signum(parts[i - 1]) == Math.signum(error);
                return beyond && (sum + 2 * error) - sum == 2 * error ? sum + 2 * error : sum;
            }
        }
        return sum;
    }
}
