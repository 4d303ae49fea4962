package sigmaforge.workbench.smooth.gaussian;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import sigmaforge.codegen.offline.smoother.Operand;
import sigmaforge.codegen.offline.smoother.Task;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.filter.SnapshotLayout;
import sigmaforge.workbench.rows.Records;

/**
 * The square-root Kalman filter of the model as it is linearised about a trajectory. A position is a node: the step that
 * leads to it, and then its readings.
 */
final class ForwardSweep implements Scan.Sweep {
    private static final double HALF_LOG_TWO_PI = StrictMath.log(2 * Math.PI) / 2;

    private final SmootherProgram program;
    private final Schedule schedule;
    private final Records linearisedAbout;
    private final Records backwardTransitions;
    private final double[] snapshot;
    private final SnapshotLayout snapshotLayout;
    private final int meanStart;

    /** How many observations each sensor's reading makes. */
    private final int[] sizes;

    /** Each block's negative log-likelihood, by its start, so that their sum does not depend on which thread was first. */
    private final Map<Integer, Double> blockSums = new ConcurrentSkipListMap<>();

    /**
     * A sweep that stores each node's backward transition.
     *
     * @param linearisedAbout the covariance factor and the mean at each node
     * @param filter gives the params and the prior, to which it is reset
     */
    ForwardSweep(
            SmootherProgram program,
            Schedule schedule,
            Records linearisedAbout,
            Records backwardTransitions,
            Estimator filter) {
        this.program = program;
        this.schedule = schedule;
        this.linearisedAbout = linearisedAbout;
        this.backwardTransitions = backwardTransitions;
        snapshot = new double[filter.snapshotSize()];
        snapshotLayout = SnapshotLayout.of(filter);
        filter.reset();
        filter.save(snapshot, 0);
        meanStart = program.meanStart();
        sizes = program.model().sensors().stream()
                .mapToInt(sensor -> Variable.errorSize(sensor.channels()))
                .toArray();
    }

    double logLikelihood() {
        return -blockSums.values().stream().mapToDouble(Double::doubleValue).sum();
    }

    @Override
    public double[] through(int from, int to, double[] gaussian) {
        SmootherRoutines routines = routines();
        routines.set(Operand.GAUSSIAN, gaussian);
        long channels = 0;
        for (int node = from; node < to; node++) {
            if (node > 0) {
                aimStep(node, routines);
                routines.run(Task.PREDICT, node);
                backwardTransitions.write(node - 1, 0, routines.get(Operand.BACKWARD_TRANSITION));
            }
            channels += observe(node, routines, Task.OBSERVE);
        }
        blockSums.put(from, routines.get(Operand.NEGATIVE_LOG_LIKELIHOOD)[0] + channels * HALF_LOG_TWO_PI);
        return routines.get(Operand.GAUSSIAN);
    }

    @Override
    public double[] summary(int from, int to) {
        SmootherRoutines routines = routines();
        loadGaussian(from - 1, routines);
        routines.run(Task.OPEN_SPAN, from);
        for (int node = from; node < to; node++) {
            aimStep(node, routines);
            routines.run(Task.PREDICT_SPAN, node);
            observe(node, routines, Task.OBSERVE_SPAN);
        }
        return routines.get(Operand.SPAN);
    }

    @Override
    public double[] across(double[] summary, double[] gaussian) {
        SmootherRoutines routines = routines();
        routines.set(Operand.SPAN, summary);
        routines.set(Operand.GAUSSIAN, gaussian);
        routines.run(Task.CROSS_SPAN, 0);
        return routines.get(Operand.GAUSSIAN);
    }

    SmootherRoutines routines() {
        SmootherRoutines routines = new SmootherRoutines(program);
        routines.restore(snapshot, snapshotLayout);
        return routines;
    }

    /** Linearises the step that leads to the node. */
    void linearise(int node, SmootherRoutines routines) {
        loadGaussian(node - 1, routines);
        Optional<double[]> noise = schedule.recoveryNoise(node);
        if (noise.isPresent()) {
            onlyAddNoise(noise.get(), routines.get(Operand.STATE), routines.get(Operand.STEP));
        } else {
            schedule.loadStep(node, routines);
            routines.run(Task.LINEARISE, node);
        }
    }

    /** Writes the affine step that leaves the states where they are, and adds noise with this factor. */
    private void onlyAddNoise(double[] factor, double[] mean, double[] step) {
        int n = program.states().errorSize();
        Arrays.fill(step, 0);
        System.arraycopy(factor, 0, step, 0, meanStart);
        System.arraycopy(mean, 0, step, meanStart, mean.length);
        for (int i = 0; i < n; i++) {
            step[program.gainStart() + i * n + i] = 1;
        }
        System.arraycopy(mean, 0, step, step.length - mean.length, mean.length);
    }

    private void aimStep(int node, SmootherRoutines routines) {
        linearise(node, routines);
        linearisedAbout.read(node, meanStart, routines.get(Operand.NEXT));
        routines.run(Task.RECENTRE_STEP, node);
    }

    /** Does the task with each observation at the node, and returns how many channels were read. */
    private int observe(int node, SmootherRoutines routines, Task task) {
        double[] observations = routines.get(Operand.OBSERVATIONS);
        int channels = 0;
        loadGaussian(node, routines);
        for (int reading = schedule.firstReading(node); reading < schedule.firstReading(node + 1); reading++) {
            int sensor = schedule.loadReading(reading, routines);
            routines.run(Task.ofSensor(sensor), node);
            channels += (int) observations[0];
            int at = 1;
            for (int i = 0; i < sizes[sensor]; i++) {
                at = routines.take(Operand.OBSERVATION, observations, at);
                routines.run(task, node);
            }
        }
        return channels;
    }

    private void loadGaussian(int node, SmootherRoutines routines) {
        linearisedAbout.read(node, 0, routines.get(Operand.UNCERTAINTY));
        linearisedAbout.read(node, meanStart, routines.get(Operand.STATE));
    }
}
