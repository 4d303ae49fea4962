package sigmaforge.workbench.replay;

import sigmaforge.targets.host.files.Numbers;

/** The mean of a χ² statistic, NIS or NEES, beside the mean that it has for a consistent filter. */
public final class Consistency {
    private double sum;
    private long degreesOfFreedom;
    private long count;

    Consistency() {}

    void add(double value, int degrees) {
        if (degrees > 0) {
            sum += value;
            degreesOfFreedom += degrees;
            count++;
        }
    }

    public long count() {
        return count;
    }

    public double mean() {
        return sum / count;
    }

    public double expected() {
        return (double) degreesOfFreedom / count;
    }

    @Override
    public String toString() {
        return Numbers.rounded(mean()) + " where " + Numbers.rounded(expected()) + " is expected";
    }
}
