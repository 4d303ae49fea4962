package sigmaforge.workbench.bound;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.hipparchus.linear.MatrixUtils;
import sigmaforge.codegen.JavaSource;
import sigmaforge.modeldsl.graph.Evaluator;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Nodes;
import sigmaforge.modeldsl.graph.TooLargeException;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Scenario;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.targets.host.compile.Compilation;
import sigmaforge.workbench.bound.LinearisedBlock.Matrices;
import sigmaforge.workbench.simulate.Simulation;
import sigmaforge.workbench.simulate.Truth;
import sigmaforge.workbench.simulate.TruthScope;

/** The least mean square error that any filter can have on a scenario. Throws {@link NoBoundException} if none exists. */
public final class CramerRao {
    /** Receives the bound on one component's variance at one tick, in SI. */
    public interface VarianceSink {
        void at(long tick, int component, double variance);
    }

    /** Roughly the arithmetic to spend. It sets the number of truths, so that the bound takes about a second. */
    private static final double WORK = 2e8;

    private static final int MIN_RUNS = 20;
    private static final int MAX_RUNS = 500;

    private final Truth truth;
    private final double[][] prior;
    /** The step, and then each sampled sensor. */
    private final List<LinearisedBlock> blocks = new ArrayList<>();

    public CramerRao(Truth truth) {
        this.truth = truth;
        Model model = truth.layout().model();
        List<Variable> states = model.stateVariables();
        if (!Nodes.dependingOn(
                        Variable.symbols(states), truth.scenario().inputs().values())
                .isEmpty()) {
            throw new NoBoundException("the scenario's inputs follow the true state");
        }
        if (model.step().flow().isPresent()) {
            throw new NoBoundException("it is worked out for a step, and the model has a flow");
        }
        TruthScope scope = new TruthScope(truth.layout(), truth.scenario());
        prior = model.prior().covariance().stream()
                .map(row -> Evaluator.evaluate(scope.adopt(row), Expr::value))
                .toArray(double[][]::new);
        try {
            blocks.add(LinearisedBlock.of("StepDerivatives", model.step().block(), states, scope));
            for (Scenario.Sampling sampling : truth.scenario().samplings()) {
                blocks.add(LinearisedBlock.of(
                        "SensorDerivatives" + sampling.sensor(),
                        model.sensors().get(sampling.sensor()).block(),
                        states,
                        scope));
            }
        } catch (TooLargeException e) {
            throw new NoBoundException("the model's derivatives are too large");
        }
    }

    public List<JavaSource> sources() {
        return blocks.stream().map(block -> block.formula().source()).toList();
    }

    /** The number of truths that the expectations are taken over. One is exact where nothing depends on chance. */
    public int runs() {
        boolean dropouts = truth.scenario().samplings().stream()
                .flatMap(sampling -> sampling.faults().stream())
                .anyMatch(fault -> fault.effect() instanceof Scenario.Dropout);
        if (!dropouts && blocks.stream().noneMatch(LinearisedBlock::varies)) {
            return 1;
        }
        double steps = Math.max(
                (double) truth.ticks(),
                truth.scenario().duration()
                        / truth.layout().model().step().period().orElse(Double.MAX_VALUE));
        double perStep = 1000
                + blocks.stream()
                        .mapToDouble(block -> 4.0 * block.formula().results() * prior.length)
                        .sum();
        return (int) Math.max(MIN_RUNS, Math.min(MAX_RUNS, WORK / (steps * perStep)));
    }

    /** Runs the truths side by side, from a compilation that includes their sources and these. */
    public void compute(Compilation compilation, long seed, VarianceSink sink) {
        List<BiConsumer<double[], double[]>> functions =
                blocks.stream().map(block -> block.formula().load(compilation)).toList();
        List<TruthRun> runs = new ArrayList<>();
        for (int i = runs(); i > 0; i--) {
            runs.add(new TruthRun(new Simulation(truth, compilation), seed, runs.size()));
        }
        InformationRecursion recursion = new InformationRecursion(MatrixUtils.createRealMatrix(prior));
        for (long tick = 1; tick <= truth.ticks(); tick++) {
            for (TruthRun run : runs) {
                run.advanceTo(tick);
            }
            for (int step = 0; step < runs.get(0).calls.get(0).size(); step++) {
                int index = step;
                recursion.predict(samples(
                        0, functions, runs.stream().map(run -> run.calls.get(0).get(index))));
            }
            for (int block = 1; block < blocks.size(); block++) {
                int index = block;
                List<Matrices> samples =
                        samples(block, functions, runs.stream().flatMap(run -> run.calls.get(index).stream()));
                if (!samples.isEmpty()) {
                    recursion.update(samples, runs.size());
                }
            }
            for (int i = 0; i < prior.length; i++) {
                if (!Double.isFinite(recursion.variance(i))) {
                    throw new NoBoundException("it overflows");
                }
                sink.at(tick, i, Math.max(0, recursion.variance(i)));
            }
        }
    }

    private List<Matrices> samples(int block, List<BiConsumer<double[], double[]>> functions, Stream<double[]> calls) {
        return calls.map(arguments -> blocks.get(block).sample(functions.get(block), arguments))
                .toList();
    }

    /** One truth, and for each block the arguments with which it was used in the last tick. */
    private final class TruthRun implements Simulation.Probe {
        private final Simulation simulation;
        private final List<List<double[]>> calls = new ArrayList<>();

        TruthRun(Simulation simulation, long seed, int number) {
            this.simulation = simulation;
            blocks.forEach(block -> calls.add(new ArrayList<>()));
            simulation.restart(seed, number);
            simulation.watch(this);
        }

        void advanceTo(long tick) {
            calls.forEach(List::clear);
            while (simulation.tick() < tick) {
                if (!simulation.advance()) {
                    throw new NoBoundException("the truth does not stay finite");
                }
            }
        }

        @Override
        public void step(double[] arguments) {
            calls.get(0).add(arguments.clone());
        }

        @Override
        public void reading(int sampling, double[] arguments) {
            calls.get(1 + sampling).add(arguments.clone());
        }
    }
}
