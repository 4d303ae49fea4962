package sigmaforge.workbench.smooth.gaussian;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import sigmaforge.codegen.offline.smoother.Operand;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.filter.InputTiming;
import sigmaforge.runtime.filter.SnapshotLayout;
import sigmaforge.runtime.filter.Stepping;
import sigmaforge.workbench.rows.Records;

/**
 * The steps that the filter took and the readings that it accepted, so that they can be linearised again. There is a
 * node at the prior, one after each step or substep, and one after each recovery that it keeps.
 */
public final class Schedule {

    // A node has its time, its first reading, and then t, dt and the inputs of the step that leads to it.
    private static final int FIRST_READING = 1;
    // A reading has its sensor, an unused field, t, dt and the inputs, and then its values.
    private static final int SENSOR = 0;
    private static final int CLOCK = 2;
    private static final int INPUTS = 4;

    final Records nodes;

    private final SmootherProgram program;
    private final Estimator filter;
    private final Records readings;
    /** The factor of the noise that leads to each node of a recovery. */
    private final Map<Integer, double[]> recoveryNoises = new HashMap<>();

    private final long[] recoveries;
    private double lastInterval;

    Schedule(SmootherProgram program, Estimator filter) {
        this.program = program;
        this.filter = filter;
        nodes = new Records(nodeSize(program));
        readings = new Records(readingSize(program));
        recoveries = new long[filter.sensorCount()];
        nodes.add();
    }

    static int nodeSize(SmootherProgram program) {
        return INPUTS + Variable.size(program.model().allInputVariables());
    }

    static int readingSize(SmootherProgram program) {
        return nodeSize(program)
                + program.model().sensors().stream()
                        .mapToInt(sensor -> Variable.size(sensor.inputs()) + Variable.size(sensor.channels()))
                        .max()
                        .orElse(0);
    }

    /** Adds the steps of the prediction that the filter has just made. */
    void addSteps(double from, double interval) {
        // Sensors see a sample's whole interval, even from inside it.
        boolean isPart = program.model().part().isPresent();
        lastInterval = isPart ? interval / filter.input(filter.inputSize() + InputTiming.SHARE) : interval;
        Stepping stepping = Stepping.of(filter);
        double count = stepping.count(from, interval, filter.time());
        double dt = stepping.length(interval, count);
        for (int step = 0; step < count; step++) {
            double t = stepping.start(from, dt, step);
            addInputs(nodes, nodes.add(t + dt, readings.size(), t, dt));
        }
    }

    /** Adds a node for the recovery, if the reading that the filter has just accepted took one. */
    void addAnyRecovery(int sensor) {
        if (filter.recoveriesOf(sensor) > recoveries[sensor]) {
            recoveries[sensor] = filter.recoveriesOf(sensor);
            double[] snapshot = new double[filter.snapshotSize()];
            filter.save(snapshot, 0);
            int start = SnapshotLayout.of(filter).auxiliaryStart()
                    + program.generated().recoveryNoiseStart().orElseThrow();
            recoveryNoises.put(
                    nodes.add(filter.time(), readings.size()),
                    Arrays.copyOfRange(snapshot, start, start + program.meanStart()));
        }
    }

    /** The triangle of the noise's factor, if a recovery leads to the node and not a step. */
    Optional<double[]> recoveryNoise(int node) {
        return recoveryNoises.isEmpty() ? Optional.empty() : Optional.ofNullable(recoveryNoises.get(node));
    }

    /** Adds the reading that the filter has just accepted. */
    void addReading(int sensor, double[] values, int offset) {
        int reading = readings.add(sensor, 0, filter.time(), lastInterval);
        addInputs(readings, reading);
        readings.write(reading, nodes.width(), values, offset, filter.readingSize(sensor));
    }

    private void addInputs(Records records, int record) {
        for (int i = 0; i < nodes.width() - INPUTS; i++) {
            records.set(record, INPUTS + i, filter.input(i));
        }
    }

    /** The first of a node's readings, which end where those of the next node start. */
    public int firstReading(int node) {
        return node == nodes.size() ? readings.size() : (int) nodes.get(node, FIRST_READING);
    }

    /** Sets the operands for the step that leads to the node. */
    public void loadStep(int node, SmootherRoutines routines) {
        load(nodes, node, routines, 2L * node);
    }

    /** Sets the operands for a reading, and returns its sensor. */
    public int loadReading(int reading, SmootherRoutines routines) {
        load(readings, reading, routines, 2L * reading + 1);
        readings.read(reading, nodes.width(), routines.get(Operand.READING));
        return (int) readings.get(reading, SENSOR);
    }

    /** A method that draws gets the same numbers for an event in every pass and on every thread, or it would never settle. */
    private void load(Records records, int record, SmootherRoutines routines, long batch) {
        records.read(record, CLOCK, routines.get(Operand.CLOCK));
        records.read(record, INPUTS, routines.get(Operand.INPUTS));
        if (program.generated().draws()) {
            double[] auxiliary = routines.get(Operand.AUXILIARY);
            auxiliary[auxiliary.length - 1] = (double) batch;
        }
    }
}
