package sigmaforge.workbench.compare;

/** Where each sum stands in the array that one run of one filter gives, and in the totals of many. */
final class Tally {
    static final int RUNS = 0;
    static final int LOST = 1;
    static final int TRUTH_FAILED = 2;
    static final int STEP_FAILED = 3;
    static final int ERROR_FAILED = 4;
    static final int REFUSED = 5;
    static final int RISK_SKIPS = 6;

    /** A χ² statistic takes three places: its sum, the sum of its degrees of freedom, and its count. */
    static final int DEGREES = 1;

    static final int COUNT = 2;

    private static final int COUNTERS = 7;
    private static final int STATISTIC = 3;

    private final int states;
    private final int spans;
    private final int firstSpan;

    Tally(Plan plan) {
        states = plan.states().size();
        spans = plan.spans();
        firstSpan = nis(plan.sensors().size());
    }

    static double failed(double[] sums) {
        return sums[TRUTH_FAILED] + sums[STEP_FAILED] + sums[ERROR_FAILED];
    }

    /** The runs that did not fail, which alone are scored. */
    static double completed(double[] sums) {
        return sums[RUNS] - failed(sums);
    }

    static void addStatistic(double[] sums, int at, double value, int degrees) {
        if (degrees > 0) {
            sums[at] += value;
            sums[at + DEGREES] += degrees;
            sums[at + COUNT]++;
        }
    }

    int finalSquare(int state) {
        return COUNTERS + state;
    }

    int nis(int sensor) {
        return COUNTERS + states + STATISTIC * sensor;
    }

    int nees(int span) {
        return firstSpan + span * (STATISTIC + states);
    }

    int square(int span, int state) {
        return nees(span) + STATISTIC + state;
    }

    int size() {
        return nees(spans);
    }
}
