package sigmaforge.workbench.simulate;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Scenario;
import sigmaforge.runtime.filter.Stepping;
import sigmaforge.targets.host.compile.Compilation;
import sigmaforge.workbench.replay.ModelStepping;
import sigmaforge.workbench.rows.Row;
import sigmaforge.workbench.rows.RowLayout;
import sigmaforge.workbench.rows.RowSource;

/**
 * One run of a scenario: a row without readings at time 0, then one for each tick. A delayed reading has a row of its
 * own, with its true time, after the tick at which it arrives. The rows depend only on the seed and the run's number.
 */
public final class Simulation implements RowSource {
    /** Sees the arguments, as {@link TruthScope} lays them out, of each true step and reading. */
    public interface Probe {
        void step(double[] arguments);

        void reading(int sampling, double[] arguments);
    }

    private record Delayed(long arrival, long tick, int sensor, Row row) {}

    private final Truth truth;
    private final RowLayout layout;
    private final Scenario scenario;
    private final Stepping stepping;
    private final FixedStepInputs fixedStepInputs;
    private final LoadedFormula start;
    private final LoadedFormula inputs;
    private final LoadedFormula step;
    private final Optional<ExactStep> exactStep;
    private final List<LoadedFormula> sensors;
    private final @Nullable LoadedFormula loss;
    private final double[] arguments;
    private final double[] scales;
    private final Row tickRow;
    /** The stream of the start and the steps, and then for each sensor those of its noise and its faults. */
    private final SeededRandom[] draws;

    private final PriorityQueue<Delayed> delayed = new PriorityQueue<>(Comparator.comparingLong(Delayed::arrival)
            .thenComparingLong(Delayed::tick)
            .thenComparingInt(Delayed::sensor));
    private @Nullable Probe probe;
    private Row row;
    private long seed;
    private long tick;
    private boolean finite;

    /** For one thread, from a compilation that includes the truth's sources. It starts at run 0 of seed 0. */
    public Simulation(Truth truth, Compilation compilation) {
        this.truth = truth;
        this.layout = truth.layout();
        this.scenario = truth.scenario();
        this.stepping = ModelStepping.of(layout.model());
        this.fixedStepInputs = new FixedStepInputs(layout);
        this.start = new LoadedFormula(truth.start(), compilation);
        this.inputs = new LoadedFormula(truth.inputs(), compilation);
        this.step = new LoadedFormula(truth.step(), compilation);
        this.exactStep = truth.flow()
                .filter(flow -> flow.coefficients().isPresent())
                .map(flow -> new ExactStep(flow, compilation));
        this.sensors = truth.sensors().stream()
                .map(sensor -> new LoadedFormula(sensor, compilation))
                .toList();
        this.loss = truth.loss()
                .map(formula -> new LoadedFormula(formula, compilation))
                .orElse(null);
        this.arguments = new double
                [TruthScope.extraIndex(layout)
                        + truth.formulas().mapToInt(Formula::extras).max().orElse(0)];
        this.scales = layout.slots().stream()
                .mapToDouble(slot -> slot.variable().unit().scale())
                .toArray();
        this.tickRow = new Row(layout);
        this.row = tickRow;
        this.draws = new SeededRandom[1 + 2 * layout.sensorCount()];
        restart(0, 0);
    }

    /** The first run of the scenario with this name, or else of the model's first. */
    public static Simulation of(Model model, @Nullable String scenario, long seed) {
        Truth truth = Truth.of(model, scenario);
        Simulation simulation = new Simulation(truth, Compilation.of(truth.sources()));
        simulation.restart(seed, 0);
        return simulation;
    }

    public void restart(long seed, long run) {
        this.seed = seed;
        Arrays.setAll(draws, purpose -> new SeededRandom(seed, run, purpose));
        Arrays.fill(arguments, 0);
        delayed.clear();
        fixedStepInputs.reset();
        tick = -1;
        finite = true;
    }

    public void watch(Probe probe) {
        this.probe = probe;
    }

    @Override
    public boolean next() {
        boolean more = advance();
        if (!finite) {
            throw new BadInputException("scenario " + scenario.name() + " has no finite value at t = " + row.time()
                    + " s with seed " + seed + ": the truth overflows, or leaves the domain of a function");
        }
        return more;
    }

    /** As {@link #next}, but a run whose truth is no longer {@link #finite} just ends. */
    public boolean advance() {
        if (hasArrivals()) {
            row = delayed.remove().row();
            return true;
        }
        if (tick == truth.ticks()) {
            return false;
        }
        tick++;
        row = tickRow;
        long before = row.nanos();
        row.start(Math.round(tick * (scenario.tick() * 1e9)), null, "tick ", tick);
        arguments[TruthScope.timeIndex(layout)] = row.seconds();
        if (tick == 0) {
            store(evaluate(start, draws[0], 1), layout.truthStart());
        }
        store(evaluate(inputs, draws[0], 1), 0);
        publish(0, layout.inputSize());
        if (tick > 0) {
            move(before);
            read();
        }
        publish(layout.truthStart(), layout.size());
        return finite;
    }

    /** Whether a delayed reading is still to come before the next tick. */
    public boolean hasArrivals() {
        return !delayed.isEmpty() && delayed.element().arrival() <= tickRow.nanos();
    }

    /** The row of the last tick, which has its truth. */
    public Row tickRow() {
        return tickRow;
    }

    public boolean finite() {
        return finite;
    }

    /** The number of the last tick; 0 at the start. */
    public long tick() {
        return tick;
    }

    /** As {@link #isLost(double[])}, for another run, whose last truth is in this row. It spoils the current run. */
    public boolean isLost(Row last, double[] errors) {
        for (int i = layout.truthStart(); i < layout.size(); i++) {
            arguments[i] = last.values()[i] * scales[i];
        }
        arguments[TruthScope.timeIndex(layout)] = last.seconds();
        return isLost(errors);
    }

    /** Whether the scenario counts the current run as lost, if it ends here with these errors, in SI. */
    public boolean isLost(double[] errors) {
        if (loss == null) {
            return false;
        }
        System.arraycopy(errors, 0, arguments, TruthScope.extraIndex(layout), errors.length);
        return loss.evaluate(arguments)[0] != 0;
    }

    /** Takes the steps that the filter would, except that a flow has {@link TrueFlow substeps of its own}. */
    private void move(long before) {
        double from = before / 1e9;
        double interval = (row.nanos() - before) / 1e9;
        double count = truth.flow().isPresent()
                ? truth.flow().get().substeps()
                : stepping.count(from, interval, row.seconds());
        double length = stepping.length(interval, count);
        arguments[TruthScope.dtIndex(layout)] = length;
        if (stepping.period() > 0) {
            fixedStepInputs.spread(arguments, count);
        }
        for (long i = 0; i < count; i++) {
            arguments[TruthScope.timeIndex(layout)] = stepping.start(from, length, (double) i);
            exactStep.ifPresent(exact -> exact.draw(arguments, TruthScope.extraIndex(layout), interval, draws[0]));
            if (probe != null) {
                probe.step(arguments);
            }
            store(evaluate(step, draws[0], 1), layout.truthStart());
        }
        if (stepping.period() > 0) {
            fixedStepInputs.gather(arguments, count);
        }
        // The sensors see a flow's whole tick as dt, and not its substep.
        arguments[TruthScope.dtIndex(layout)] = stepping.length(interval, 1);
        arguments[TruthScope.timeIndex(layout)] = row.seconds();
    }

    private void read() {
        // The sensors' inputs may follow the true state, which has just moved.
        double[] values = evaluate(inputs, draws[0], 1);
        System.arraycopy(values, layout.inputSize(), arguments, layout.inputSize(), values.length - layout.inputSize());
        for (int i = 0; i < sensors.size(); i++) {
            double rate = scenario.tick() / scenario.samplings().get(i).period();
            if (whole(tick * rate) > whole((tick - 1) * rate)) {
                read(i, scenario.samplings().get(i));
            }
        }
    }

    private void read(int index, Scenario.Sampling sampling) {
        int sensor = sampling.sensor();
        double noiseScale = 1;
        double delay = 0;
        boolean dropped = false;
        for (Scenario.Fault fault : sampling.faults()) {
            double chance = draws[2 + 2 * sensor].uniform();
            if (row.seconds() < fault.from() || row.seconds() >= fault.to()) {
                continue;
            }
            if (fault.effect() instanceof Scenario.Outliers outliers && chance < outliers.probability()) {
                noiseScale *= outliers.scale();
            } else if (fault.effect() instanceof Scenario.Dropout dropout) {
                dropped |= chance < dropout.probability();
            } else if (fault.effect() instanceof Scenario.Delay late) {
                delay += late.seconds();
            }
        }
        store(evaluate(sensors.get(index), draws[1 + 2 * sensor], noiseScale), layout.channelStart(sensor));
        if (dropped) {
            return;
        }
        if (probe != null) {
            probe.reading(index, arguments);
        }
        if (delay > 0) {
            row = new Row(layout);
            row.start(tickRow.nanos(), null, "the delayed reading of tick ", tick);
            delayed.add(new Delayed(Math.round(row.nanos() + delay * 1e9), tick, sensor, row));
        }
        publish(layout.readingStart(sensor), layout.readingEnd(sensor));
        row = tickRow;
    }

    private double[] evaluate(LoadedFormula call, SeededRandom source, double noiseScale) {
        return call.draw(arguments, TruthScope.extraIndex(layout), source, noiseScale);
    }

    private void store(double[] results, int at) {
        System.arraycopy(results, 0, arguments, at, results.length);
    }

    /** Copies these slots of the arguments to the row, in their declared units. */
    private void publish(int from, int to) {
        for (int i = from; i < to; i++) {
            row.values()[i] = arguments[i] / scales[i];
            finite &= Double.isFinite(arguments[i]);
        }
    }

    /** The floor, of a quotient that rounding may have left just short of a whole number. */
    static long whole(double quotient) {
        return (long) (quotient * (1 + 1e-12));
    }

    @Override
    public RowLayout layout() {
        return layout;
    }

    @Override
    public Row row() {
        return row;
    }

    @Override
    public List<String> description() {
        return List.of("scenario " + scenario.name() + ", seed " + seed);
    }
}
