package sigmaforge.workbench.tune.smoothed;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import sigmaforge.codegen.algebra.Triangle;
import sigmaforge.codegen.offline.gradient.SweepGenerator;
import sigmaforge.codegen.offline.smoother.Operand;
import sigmaforge.codegen.offline.smoother.Task;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.workbench.rows.Records;
import sigmaforge.workbench.smooth.gaussian.Schedule;
import sigmaforge.workbench.smooth.gaussian.SmootherRoutines;
import sigmaforge.workbench.tune.objective.Terms;
import sigmaforge.workbench.tune.objective.TunedParam;

/** The smoother's routines on one recording, each with its derivative along one unknown. Node 0's step is the prior. */
final class SensitivitySweep {
    /** Records, with their derivatives. */
    record Dual(Records values, Records sensitivities) {
        static Dual of(int size, int width) {
            return new Dual(Records.of(size, width), Records.of(size, width));
        }
    }

    private final Model model;
    private final SmootherRoutines routines;
    private final Schedule schedule;
    private final Dual linearisedAbout;
    private final int n;
    private final int meanStart;
    private final Map<Operand, double[]> sensitivities = new EnumMap<>(Operand.class);
    private final double[] terms;
    private final double[] termSensitivities;

    SensitivitySweep(Model model, SmootherRoutines routines, SmoothedRecording recording, TunedParam along) {
        this.model = model;
        this.routines = routines;
        schedule = recording.schedule();
        linearisedAbout = new Dual(
                recording.linearisedAbout(),
                Records.of(
                        recording.linearisedAbout().size(),
                        recording.linearisedAbout().width()));
        n = Variable.errorSize(model.stateVariables());
        meanStart = Triangle.index(n, 0);
        Arrays.stream(Operand.values())
                .forEach(operand ->
                        sensitivities.put(operand, routines.get(SweepGenerator.sensitivityOf(operand.field()))));
        terms = routines.get(SweepGenerator.TERMS);
        termSensitivities = routines.get(SweepGenerator.sensitivityOf(SweepGenerator.TERMS));
        sensitivity(Operand.PARAMS)[along.index()] = 1;
    }

    private double[] sensitivity(Operand operand) {
        return Objects.requireNonNull(sensitivities.get(operand));
    }

    int nodes() {
        return linearisedAbout.values().size();
    }

    /** What the nodes are linearised about. Its derivatives start as 0. */
    Dual linearisedAbout() {
        return linearisedAbout;
    }

    void set(double[] params) {
        routines.set(Operand.PARAMS, params);
    }

    /** Room for an operand at each node. */
    Dual room(Operand operand) {
        return Dual.of(nodes(), routines.get(operand).length);
    }

    /** Filters the linearised model. It stores each node's backward transition, and adds its innovations to that node's terms. */
    void forward(Dual backwardTransitions, IntFunction<Terms> termsAt) {
        for (double[] gaussian : List.of(routines.get(Operand.GAUSSIAN), sensitivity(Operand.GAUSSIAN))) {
            Arrays.fill(gaussian, 0);
        }
        System.arraycopy(
                meanAt(0),
                0,
                routines.get(Operand.GAUSSIAN),
                meanStart,
                linearisedAbout.values().width() - meanStart);
        for (int node = 0; node < nodes(); node++) {
            int here = node;
            lineariseStep(node);
            routines.run(Task.PREDICT, node);
            save(Operand.BACKWARD_TRANSITION, backwardTransitions, node, 0);
            forEachObservation(node, () -> {
                score(SweepGenerator.Extra.INNOVATION, here, 1, 1, termsAt.apply(here));
                routines.run(Task.OBSERVE, here);
            });
        }
    }

    private double[] meanAt(int node) {
        double[] mean = routines.get(Operand.NEXT);
        linearisedAbout.values().read(node, meanStart, mean);
        return mean;
    }

    /** Goes back from where {@link #forward} ended. It stores each node's Gaussian, and then its mean. */
    void backward(Dual backwardTransitions, Dual smoothed) {
        for (int node = nodes() - 1; node >= 0; node--) {
            routines.run(Task.COMPUTE_MEAN, node);
            save(Operand.GAUSSIAN, smoothed, node, 0);
            save(Operand.MEAN, smoothed, node, routines.get(Operand.GAUSSIAN).length);
            if (node > 0) {
                load(Operand.BACKWARD_TRANSITION, backwardTransitions, node, 0);
                routines.run(Task.SMOOTH, node);
            }
        }
    }

    /** Room for what {@link #backward} leaves. */
    Dual roomForSmoothed() {
        return Dual.of(nodes(), routines.get(Operand.GAUSSIAN).length + routines.get(Operand.MEAN).length);
    }

    /** Takes the factors and the means, or their derivatives, from what {@link #backward} left. */
    void adopt(Records smoothed, Records target) {
        double[] factor = new double[meanStart];
        double[] mean = new double[target.width() - meanStart];
        for (int node = 0; node < nodes(); node++) {
            smoothed.read(node, 0, factor);
            smoothed.read(node, smoothed.width() - mean.length, mean);
            target.write(node, 0, factor);
            target.write(node, meanStart, mean);
        }
    }

    /** Adds the expected negative log density of a node's noises, over a smoothed trajectory that is held fixed. */
    void expect(int node, Records backwardTransitions, Records smoothed, Terms sum) {
        backwardTransitions.read(node, 0, routines.get(Operand.BACKWARD_TRANSITION));
        smoothed.read(node, 0, routines.get(Operand.GAUSSIAN));
        Arrays.fill(sensitivity(Operand.BACKWARD_TRANSITION), 0);
        Arrays.fill(sensitivity(Operand.GAUSSIAN), 0);
        lineariseStep(node);
        score(SweepGenerator.Extra.STEP_NOISE, node, n, 2 * n + 1, sum);
        forEachObservation(node, () -> score(SweepGenerator.Extra.READING_NOISE, node, 1, n + 1, sum));
    }

    private void lineariseStep(int node) {
        loadGaussian(Math.max(0, node - 1));
        if (node == 0) {
            routines.run(SweepGenerator.Extra.PRIOR.number(model), node);
        } else {
            schedule.loadStep(node, routines);
            routines.run(Task.LINEARISE, node);
        }
        load(Operand.NEXT, linearisedAbout, node, meanStart);
        routines.run(Task.RECENTRE_STEP, node);
    }

    private void forEachObservation(int node, Runnable use) {
        loadGaussian(node);
        int size = routines.get(Operand.OBSERVATION).length;
        for (int reading = schedule.firstReading(node); reading < schedule.firstReading(node + 1); reading++) {
            int sensor = schedule.loadReading(reading, routines);
            routines.run(Task.ofSensor(sensor), node);
            for (int i = Variable.errorSize(model.sensors().get(sensor).channels()), at = 1; i > 0; i--, at += size) {
                System.arraycopy(routines.get(Operand.OBSERVATIONS), at, routines.get(Operand.OBSERVATION), 0, size);
                System.arraycopy(sensitivity(Operand.OBSERVATIONS), at, sensitivity(Operand.OBSERVATION), 0, size);
                use.run();
            }
        }
    }

    private void score(SweepGenerator.Extra routine, int node, int rows, int residuals, Terms sum) {
        routines.run(routine.number(model), node);
        for (int at = 0; at < rows * (residuals + 1); at++) {
            boolean isLog = at % (residuals + 1) == residuals;
            sum.add(isLog ? terms[at] : terms[at] * terms[at] / 2);
            sum.add(isLog ? 1 : terms[at], termSensitivities[at]);
        }
    }

    private void loadGaussian(int node) {
        load(Operand.UNCERTAINTY, linearisedAbout, node, 0);
        load(Operand.STATE, linearisedAbout, node, meanStart);
    }

    private void load(Operand operand, Dual from, int node, int field) {
        from.values().read(node, field, routines.get(operand));
        from.sensitivities().read(node, field, sensitivity(operand));
    }

    private void save(Operand operand, Dual to, int node, int field) {
        to.values().write(node, field, routines.get(operand));
        to.sensitivities().write(node, field, sensitivity(operand));
    }
}
