package sigmaforge.workbench.experiments;

/** A figure from an independent Monte Carlo calculation, with its standard error over that many runs. */
record Reference(double value, double error, int runs) {
    /**
     * Three standard errors of the difference from the figure of a correct filter, which scatters as the reference did.
     * The scatter of the filter under test has no say: its diverged runs would widen the tolerance that they must fail.
     */
    double tolerance(int ourRuns) {
        return 3 * error * Math.sqrt(1 + (double) runs / ourRuns);
    }
}
