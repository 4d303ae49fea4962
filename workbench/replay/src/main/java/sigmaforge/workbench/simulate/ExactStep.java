package sigmaforge.workbench.simulate;

import java.util.Arrays;
import java.util.List;
import sigmaforge.runtime.filter.Kernels;
import sigmaforge.targets.host.compile.Compilation;

/** Draws how far a linear flow moves the state in one tick. */
final class ExactStep {
    private final LoadedFormula coefficients;
    private final List<Integer> places;
    private final int n;

    /** The entries of A and of the density, and then dt, for which the matrices below were found. */
    private final double[] known;

    private final double[] integral;
    private final double[] factor;

    ExactStep(TrueFlow flow, Compilation compilation) {
        coefficients = new LoadedFormula(flow.coefficients().orElseThrow(), compilation);
        places = flow.places();
        n = flow.step().formula().extras();
        known = new double[places.size() + 1];
        integral = new double[n * n];
        factor = new double[n * n];
    }

    /** Writes Γ f + L z into the arguments from {@code at} on, where L Lᵀ is the covariance of the tick's noise. */
    void draw(double[] arguments, int at, double dt, SeededRandom source) {
        double[] values = coefficients.evaluate(arguments);
        if (dt != known[places.size()] || !Arrays.equals(values, n, values.length, known, 0, places.size())) {
            System.arraycopy(values, n, known, 0, places.size());
            known[places.size()] = dt;
            discretise(dt);
        }
        Arrays.fill(arguments, at, at + n, 0);
        for (int j = 0; j < n; j++) {
            double normal = source.normal();
            for (int i = 0; i < n; i++) {
                arguments[at + i] += integral[i * n + j] * values[j] + factor[i * n + j] * normal;
            }
        }
    }

    private void discretise(double dt) {
        int size = n * n;
        double[][] matrices = new double[2][size];
        for (int i = 0; i < places.size(); i++) {
            matrices[places.get(i) / size][places.get(i) % size] = known[i];
        }
        double[] noise = new double[size];
        Kernels.discretise(
                matrices[0],
                matrices[1],
                new double[] {dt},
                new double[size],
                integral,
                noise,
                new double[size],
                new double[size],
                n);
        double[] pivots = new double[n];
        Kernels.decompose(noise, factor, pivots, new double[n], n);
        for (int i = 0; i < size; i++) {
            factor[i] *= Math.sqrt(pivots[i % n]);
        }
    }
}
