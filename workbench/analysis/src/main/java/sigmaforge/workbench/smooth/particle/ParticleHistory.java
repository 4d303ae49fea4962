package sigmaforge.workbench.smooth.particle;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sigmaforge.codegen.algorithm.particle.BackwardKernel;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.runtime.filter.SnapshotLayout;
import sigmaforge.runtime.filter.Stepping;
import sigmaforge.runtime.sequencer.Sequencer;
import sigmaforge.workbench.rows.StoredRows;
import sigmaforge.workbench.smooth.OrderedReplay;

/**
 * The filter's particles before each single step, and at the end. These are the nodes. Only a single step has a density, so
 * an interval of several fixed steps or substeps has a node for each.
 */
final class ParticleHistory implements Sequencer.Listener {

    private final BackwardKernel.Shape shape;
    private final Estimator filter;
    private final List<double[]> particleSets = new ArrayList<>();
    private final List<double[]> steps = new ArrayList<>();
    private final int[] nodes;
    private final double[] before;
    private final double[] after;
    private final int start;

    /** With those that the runtime sets. */
    private final int inputs;

    /** The filter's time before the prediction that is under way. */
    private double time;

    /** Runs the filter over the rows. */
    ParticleHistory(BackwardKernel.Shape shape, Estimator filter, StoredRows rows, LongConsumer progress) {
        this.shape = shape;
        this.filter = filter;
        before = new double[filter.snapshotSize()];
        after = new double[filter.snapshotSize()];
        start = SnapshotLayout.of(filter).auxiliaryStart();
        inputs = Variable.size(rows.layout().model().allInputVariables());

        nodes = new OrderedReplay(rows, filter, this, steps::size, progress).nodes();
        filter.save(after, 0);
        store(after);
    }

    /** How many numbers are held for a node. */
    static long numbers(BackwardKernel.Shape shape) {
        return (long) shape.count()
                * ((shape.kind() == BackwardKernel.Kind.ENSEMBLE ? 0 : 1)
                        + (shape.fixed().isEmpty() ? shape.width() : 0));
    }

    @Override
    public void beforePrediction() {
        time = filter.time();
        filter.save(before, 0);
    }

    /** The filter has taken the interval whole. Its steps are repeated one by one, with the same draws, and then undone. */
    @Override
    public void afterPrediction(double interval, Status status) {
        if (status != Status.OK) {
            return;
        }
        Stepping stepping = Stepping.of(filter);
        int due = (int) stepping.count(time, interval, filter.time());
        double dt = stepping.length(interval, due);
        double first = stepping.start(time, dt, 0);
        double[] used = IntStream.range(0, inputs).mapToDouble(filter::input).toArray();
        if (due > 1) {
            filter.save(after, 0);
            filter.restore(before, 0);
        }
        for (int i = 0; i < due; i++) {
            if (i > 0) {
                filter.predict(stepping.period() > 0 ? first + i * dt - filter.time() : dt);
                filter.save(before, 0);
            }
            store(before);
            steps.add(step(first + i * dt, dt, used));
        }
        if (due > 1) {
            filter.restore(after, 0);
        }
    }

    private double[] step(double time, double dt, double[] used) {
        return Stream.of(
                        DoubleStream.of(time, dt),
                        IntStream.range(0, filter.paramSize()).mapToDouble(filter::param),
                        Arrays.stream(used))
                .flatMapToDouble(values -> values)
                .toArray();
    }

    /** The weights, if there are any, and then the columns of the points. */
    private void store(double[] snapshot) {
        double[] stored = new double[(int) numbers(shape)];
        int weights = shape.first() == 0 ? 0 : shape.count();
        System.arraycopy(snapshot, start, stored, 0, weights);
        System.arraycopy(snapshot, start + shape.first() * shape.count(), stored, weights, stored.length - weights);
        particleSets.add(stored);
    }

    int size() {
        return particleSets.size();
    }

    /** The node of each row, in the order of arrival. */
    int[] nodes() {
        return nodes;
    }

    /** The t, dt, params and inputs of the step that leaves a node. */
    double[] step(int node) {
        return steps.get(node);
    }

    ParticleSet particles(int node) {
        double[] stored = particleSets.get(node);
        int count = shape.count();
        int weights = shape.first() == 0 ? 0 : count;
        double[][] points = new double[count][shape.width()];
        for (int i = 0; i < count; i++) {
            for (int column = 0; column < shape.width(); column++) {
                int at = column * count + i;
                points[i][column] = shape.fixed().isEmpty()
                        ? stored[weights + at]
                        : shape.fixed().get(at);
            }
        }
        return weights == 0 ? ParticleSet.even(points) : new ParticleSet(Arrays.copyOf(stored, count), points);
    }
}
