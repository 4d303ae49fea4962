package sigmaforge.workbench.smooth.particle;

/** Draws indices in proportion to their weights, which may have any sum. */
final class CategoricalSampler {
    private final double[] sums;

    CategoricalSampler(double[] weights) {
        sums = weights.clone();
        for (int i = 1; i < sums.length; i++) {
            sums[i] += sums[i - 1];
        }
    }

    /** The index that lies this fraction, from 0 up to 1, of the way through the weights. */
    int at(double fraction) {
        double total = sums[sums.length - 1];
        double target = Math.min(fraction * total, Math.nextDown(total));
        int low = 0;
        for (int high = sums.length - 1; low < high; ) {
            int middle = (low + high) >>> 1;
            if (sums[middle] > target) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }
}
