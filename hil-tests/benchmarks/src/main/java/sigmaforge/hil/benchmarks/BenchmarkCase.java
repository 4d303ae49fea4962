package sigmaforge.hil.benchmarks;

import java.util.ArrayList;
import java.util.List;
import sigmaforge.modeldsl.ModelReader;
import sigmaforge.modeldsl.graph.Evaluator;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.modeldsl.syntax.TextFile;
import sigmaforge.workbench.rows.Row;
import sigmaforge.workbench.simulate.Simulation;

/** A model with one sensor, additive noise and no units but SI, and a log simulated from its scenario. */
record BenchmarkCase(Model model, List<Row> log) {
    /** Each row is one prediction and one update. */
    static final int ROWS = 1000;

    /**
     * The name is that of a model among the resources, or {@code dense} and a number of states, as in {@code dense24}.
     */
    static BenchmarkCase named(String name) {
        String text = name.matches("dense[0-9]+")
                ? DenseModel.text(Integer.parseInt(name.substring("dense".length())))
                : TextFile.resource(BenchmarkCase.class, name + ".ssm");
        return of(ModelReader.read(name + ".ssm", text, List.of()).model(), ROWS);
    }

    static BenchmarkCase of(Model model, int size) {
        List<Row> log = new ArrayList<>();
        try (Simulation rows = Simulation.of(model, null, 1)) {
            while (log.size() < size && rows.next()) {
                if (rows.row().hasReading(0)) {
                    log.add(rows.row().copy());
                }
            }
        }
        if (log.size() != size) {
            throw new IllegalStateException("the scenario of " + model.name() + " has " + log.size() + " readings");
        }
        return new BenchmarkCase(model, log);
    }

    double[] priorMean() {
        return numbers(
                model.states().stream().flatMap(state -> state.mean().stream()).toList());
    }

    double[][] priorCovariance() {
        return model.prior().covariance().stream().map(BenchmarkCase::numbers).toArray(double[][]::new);
    }

    /** The number of input components. The reading follows them in a row. */
    int inputSize() {
        return Variable.size(model.inputVariables());
    }

    private static double[] numbers(List<Expr> constants) {
        return Evaluator.evaluate(constants, symbol -> Double.NaN);
    }
}
