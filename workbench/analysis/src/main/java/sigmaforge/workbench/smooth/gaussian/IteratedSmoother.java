package sigmaforge.workbench.smooth.gaussian;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;
import sigmaforge.codegen.algebra.Triangle;
import sigmaforge.codegen.algorithm.function.Bound;
import sigmaforge.codegen.offline.smoother.Operand;
import sigmaforge.codegen.offline.smoother.Task;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.modeldsl.model.Component;
import sigmaforge.runtime.Estimator;
import sigmaforge.workbench.rows.Records;
import sigmaforge.workbench.rows.StoredRows;
import sigmaforge.workbench.smooth.OrderedReplay;
import sigmaforge.workbench.smooth.Smoother;

/**
 * Linearises every step and reading about the last result, and smooths that affine model. With derivatives this is the
 * iterated extended smoother, and with points the iterated posterior linearisation smoother (Särkkä and Svensson 2023,
 * algorithms 13.5 and 14.19). It starts from the filter's estimates, and keeps to the readings that the filter accepted.
 */
public final class IteratedSmoother {
    /**
     * Stands for no prior: one this many times as wide as the smoothed estimate. It is centred on that estimate, so it
     * does not pull the fixed point, and it takes 1e-12 from a variance.
     */
    private static final double DIFFUSE = 1e6;

    /** A standard deviation below this share of its mean is too near rounding to measure a change by. */
    private static final double RESOLVED = 1e-10;

    private final SmootherProgram program;
    private final Estimator filter;
    private final int threads;
    private final Schedule schedule;
    private final List<Bound> bounds;

    /** How many standard deviations inside its bounds the model is linearised. A safeguarded pass keeps the filter's distance. */
    private final double clearance;

    /** For each of the filter's epochs, its node, and the factor and the mean to start from. */
    private final Records epochs;

    private final Records linearisedAbout;
    private final Records nodes;
    private final Trajectory trajectory;

    /**
     * Runs the filter.
     *
     * @param safeguarded false for the model just as it is written, whose likelihood has derivatives in the params
     */
    IteratedSmoother(
            SmootherProgram program,
            Estimator filter,
            StoredRows rows,
            int threads,
            boolean safeguarded,
            LongConsumer progress) {
        this.program = program;
        this.filter = filter;
        this.threads = threads;
        bounds = Bound.of(program.model());
        clearance = safeguarded ? 1 : 0;
        schedule = new Schedule(program, filter);
        epochs = new Records(program.gaussianSize() + 1);
        OrderedReplay replay = new ForwardPass(
                        program, filter, new ScheduleWriter(program, schedule, epochs, safeguarded))
                .run(rows, progress);
        if (!program.generated().hasPrior()) {
            startFrom(RtsSmoother.smooth(program, filter, rows, threads, done -> {}));
        }
        linearisedAbout = Records.of(schedule.nodes.size(), program.gaussianSize());
        nodes = Records.of(schedule.nodes.size(), program.backwardTransitionSize());
        int[] nodeOfRow = replay.nodes();
        Arrays.setAll(nodeOfRow, row -> nodeOf(nodeOfRow[row]));
        trajectory = new Trajectory(program, nodes, nodeOfRow, replay.regated());
        restart();
    }

    /** How many numbers it keeps for a row that comes so many nanoseconds after the latest one before it. */
    static long numbers(SmootherProgram program, Estimator filter, long gap) {
        // A late row cuts one step in two.
        double nodes = gap < 0 ? 1 : Smoother.stepsIn(filter, gap);
        int perNode = Schedule.nodeSize(program) + program.gaussianSize() + program.backwardTransitionSize();
        return (long) Math.ceil(nodes * perNode)
                + (long) program.model().sensors().size() * Schedule.readingSize(program);
    }

    /** The last pass's result. It has a node for the prior, and one for each step or substep. */
    public Trajectory trajectory() {
        return trajectory;
    }

    /** The steps and the readings that each pass goes through. */
    public Schedule schedule() {
        return schedule;
    }

    /** What the next pass linearises about: for each node, a factor's lower triangle and a mean. It may be changed. */
    public Records linearisedAbout() {
        return linearisedAbout;
    }

    /**
     * Makes one pass, with the params that the filter now has, and takes the result for the next.
     *
     * @throws BadInputException if the model cannot be linearised there
     */
    public Convergence.Pass pass() {
        try {
            return attempt();
        } catch (RefusedException e) {
            throw failure(e);
        }
    }

    /** Makes passes from the start. Where a later one than the first is refused, the result is that of those before it. */
    Convergence iterate(int maxPasses, double tolerance, Runnable afterEach) {
        List<Convergence.Pass> passes = new ArrayList<>(List.of(pass()));
        afterEach.run();
        try {
            while (passes.size() < maxPasses
                    && (tolerance == 0 || passes.get(passes.size() - 1).change() > tolerance)) {
                passes.add(attempt());
                afterEach.run();
            }
            return new Convergence(passes, Optional.empty());
        } catch (RefusedException e) {
            // The refused pass has overwritten the last result, and a copy would double the memory of every run.
            restart();
            passes.forEach(again -> pass());
            return new Convergence(passes, Optional.of(e.explained(schedule.nodes)));
        }
    }

    private Convergence.Pass attempt() {
        ForwardSweep forward = forwardSweep();
        nodes.write(nodes.size() - 1, 0, Scan.run(forward, nodes.size(), prior(forward.routines()), threads));
        BackwardSweep.run(program, nodes, threads);
        List<Component> errors = Component.of(program.model().stateVariables());
        double change = 0;
        double[] gaussian = new double[linearisedAbout.width()];
        for (int node = 0; node < nodes.size(); node++) {
            nodes.read(node, 0, gaussian);
            keepInside(gaussian);
            change = Math.max(change, change(node, errors, gaussian));
            linearisedAbout.write(node, 0, gaussian);
        }
        return new Convergence.Pass(change, forward.logLikelihood());
    }

    /** Moves the mean away from the bounds, where models are often singular. */
    private void keepInside(double[] gaussian) {
        for (Bound bound : bounds) {
            double variance = 0;
            for (int k = 0; k <= bound.error(); k++) {
                double entry = gaussian[Triangle.index(bound.error(), k)];
                variance += entry * entry;
            }
            double margin = Math.min(clearance * Math.sqrt(variance), (bound.max() - bound.min()) / 2);
            int at = program.meanStart() + bound.value();
            gaussian[at] = Math.min(Math.max(gaussian[at], bound.min() + margin), bound.max() - margin);
        }
    }

    private ForwardSweep forwardSweep() {
        return new ForwardSweep(program, schedule, linearisedAbout, nodes, filter);
    }

    private double[] prior(SmootherRoutines routines) {
        double[] running = routines.get(Operand.GAUSSIAN);
        if (program.generated().hasPrior()) {
            routines.run(Task.START, 0);
            linearisedAbout.read(0, program.meanStart(), routines.get(Operand.NEXT));
            routines.run(Task.RECENTRE_GAUSSIAN, 0);
        } else {
            int meanStart = program.meanStart();
            for (int i = 0; i < linearisedAbout.width(); i++) {
                running[i] = linearisedAbout.get(0, i) * (i < meanStart ? DIFFUSE : 1);
            }
        }
        return running;
    }

    /** How far the pass moves the point about which a node is linearised, given the next one. */
    private double change(int node, List<Component> errors, double[] next) {
        double[] moves = new double[errors.size()];
        nodes.read(node, program.gaussianSize(), moves);
        for (Bound bound : bounds) {
            // The offset also holds the part beyond the bound, which every pass finds again and none takes.
            int at = program.meanStart() + bound.value();
            moves[bound.error()] = next[at] - linearisedAbout.get(node, at);
        }
        double change = 0;
        for (int i = 0; i < errors.size(); i++) {
            Component error = errors.get(i);
            double size = error.isRotation() ? 1 : Math.abs(trajectory.mean(node, error.start() + error.index()));
            double sd = Math.max(Math.sqrt(trajectory.covariance(node, i, i)), RESOLVED * size);
            change = sd > 0 ? Math.max(change, Math.abs(moves[i]) / sd) : change;
        }
        return change;
    }

    /** Goes back to the filter's estimates. Between its epochs, they are predictions. */
    private void restart() {
        ForwardSweep forward = forwardSweep();
        SmootherRoutines routines = forward.routines();
        double[] running = routines.get(Operand.GAUSSIAN);
        double[] gaussian = new double[linearisedAbout.width()];
        try {
            for (int node = 0, epoch = 0; node < linearisedAbout.size(); node++) {
                if (node == nodeOf(epoch)) {
                    epochs.read(epoch++, 0, gaussian);
                } else if (node == 0) {
                    // A gate recovered before the first step.
                    epochs.read(0, 0, gaussian);
                } else {
                    System.arraycopy(gaussian, 0, running, 0, gaussian.length);
                    Arrays.fill(running, gaussian.length, running.length, 0);
                    forward.linearise(node, routines);
                    routines.run(Task.PREDICT, node);
                    System.arraycopy(running, 0, gaussian, 0, gaussian.length);
                    keepInside(gaussian);
                }
                linearisedAbout.write(node, 0, gaussian);
            }
        } catch (RefusedException e) {
            throw failure(e);
        }
    }

    /** A filter with no prior has no estimates at first, so the plain smoother's stand in. */
    private void startFrom(Trajectory smoothed) {
        double[] gaussian = new double[program.gaussianSize()];
        for (int epoch = 0; epoch < epochs.size(); epoch++) {
            smoothed.records().read(epoch, 0, gaussian);
            epochs.write(epoch, 0, gaussian);
        }
    }

    private int nodeOf(int epoch) {
        return (int) epochs.get(epoch, epochs.width() - 1);
    }

    private BadInputException failure(RefusedException refusal) {
        return new BadInputException("the iterated smoother cannot linearise the model "
                + refusal.explained(schedule.nodes) + "; smooth without iterations, or with another method");
    }

    /** Records the filter's steps, readings and estimates. */
    private record ScheduleWriter(SmootherProgram program, Schedule schedule, Records epochs, boolean keepsRecoveries)
            implements ForwardPass.Listener {
        @Override
        public void ended(int epoch, SmootherRoutines routines) {
            int last = epochs.width() - 1;
            epochs.set(epochs.add(), last, schedule.nodes.size() - 1);
            if (program.generated().hasPrior()) {
                routines.run(Task.START, epoch);
                epochs.write(epoch, 0, routines.get(Operand.GAUSSIAN), 0, last);
            }
        }

        @Override
        public void predicted(double from, double interval) {
            schedule.addSteps(from, interval);
        }

        @Override
        public void fused(int sensor, double[] values, int offset) {
            if (keepsRecoveries) {
                schedule.addAnyRecovery(sensor);
            }
            schedule.addReading(sensor, values, offset);
        }
    }
}
