package sigmaforge.workbench.report;

import org.hipparchus.distribution.continuous.ChiSquaredDistribution;
import sigmaforge.workbench.report.Finding.Level;

/** Where the mean of a χ² statistic lies 95 times in 100, if the filter is consistent. */
public record Band(double low, double high) {
    /** For the mean of this many independent values. */
    public static Band of(double degreesOfFreedom, double samples) {
        if (!(degreesOfFreedom * samples > 0)) {
            return new Band(Double.NaN, Double.NaN);
        }
        ChiSquaredDistribution sum = new ChiSquaredDistribution(degreesOfFreedom * samples);
        return new Band(
                sum.inverseCumulativeProbability(0.025) / samples, sum.inverseCumulativeProbability(0.975) / samples);
    }

    /** Wide enough also for any mean within this factor of the expected one: a miss that is real, but harmless. */
    public Band tolerating(double expected, double factor) {
        return new Band(Math.min(low, expected / factor), Math.max(high, expected * factor));
    }

    /** The finding for a mean above the band, below it, or within it. */
    public Finding judge(double mean, String overconfident, String cautious, String consistent) {
        if (mean > high) {
            return new Finding(Level.PROBLEM, overconfident);
        }
        return mean < low ? new Finding(Level.WARNING, cautious) : new Finding(Level.GOOD, consistent);
    }
}
