package sigmaforge.workbench.smooth.particle;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import sigmaforge.codegen.algebra.Triangle;
import sigmaforge.codegen.algorithm.function.Manifold;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Type;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.workbench.replay.Estimate;
import sigmaforge.workbench.rows.Records;
import sigmaforge.workbench.smooth.Smoothed;

/** The mean and covariance of the smoothed states at each node. */
final class SmoothedMoments implements Smoothed {
    /** Angles and rotations are averaged about their mean, which takes a few passes to find. */
    private static final int CURVED_PASSES = 4;

    private final Manifold states;
    private final int[] nodes;
    private final Records records;
    private final double[] stateUnits;
    private final List<Double> errorUnits;
    private final List<String> lines = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();

    SmoothedMoments(Model model, ParticleHistory history) {
        states = new Manifold(model.stateVariables());
        nodes = history.nodes();
        records = Records.of(history.size(), numbers(model));
        stateUnits = states.variables().stream()
                .flatMap(state ->
                        Collections.nCopies(state.type().size(), state.unit().scale()).stream())
                .mapToDouble(Double::doubleValue)
                .toArray();
        errorUnits = states.errorUnits();
    }

    static int numbers(Model model) {
        return Variable.size(model.stateVariables()) + Triangle.index(Variable.errorSize(model.stateVariables()), 0);
    }

    /** A state whose covariance is zero. */
    void set(double[] state, int node) {
        records.write(node, 0, state);
    }

    void set(ParticleSet particles, int node, LoadedFunctions functions) {
        double[] weights = particles.weights();
        int[] present =
                IntStream.range(0, particles.size()).filter(i -> weights[i] > 0).toArray();
        double[] mean = particles
                .points()[
                Arrays.stream(present)
                        .reduce((a, b) -> weights[b] > weights[a] ? b : a)
                        .orElseThrow()];
        boolean curved = states.variables().stream()
                .map(state -> state.type().kind())
                .anyMatch(kind -> kind == Type.Kind.ANGLE || kind == Type.Kind.QUATERNION);
        int n = errorUnits.size();
        for (int pass = 0; pass < (curved ? CURVED_PASSES : 1); pass++) {
            double[] meanOffset = new double[n];
            for (int i : present) {
                double[] error = functions.minus(particles.points()[i], mean);
                Arrays.setAll(meanOffset, j -> meanOffset[j] + weights[i] * error[j]);
            }
            mean = functions.plus(mean, meanOffset);
        }
        double[] covariance = new double[Triangle.index(n, 0)];
        for (int i : present) {
            double[] error = functions.minus(particles.points()[i], mean);
            for (int row = 0; row < n; row++) {
                for (int column = 0; column <= row; column++) {
                    covariance[Triangle.index(row, column)] += weights[i] * error[row] * error[column];
                }
            }
        }
        set(mean, node);
        records.write(node, stateUnits.length, covariance);
    }

    @Override
    public Estimate at(int row) {
        int node = nodes[row];
        return new Estimate() {
            @Override
            public double state(int index) {
                return records.get(node, index) / stateUnits[index];
            }

            @Override
            public double covariance(int first, int second) {
                int entry = Triangle.index(Math.max(first, second), Math.min(first, second));
                return records.get(node, stateUnits.length + entry) / (errorUnits.get(first) * errorUnits.get(second));
            }
        };
    }

    @Override
    public List<String> lines() {
        return lines;
    }

    @Override
    public List<String> warnings() {
        return warnings;
    }
}
