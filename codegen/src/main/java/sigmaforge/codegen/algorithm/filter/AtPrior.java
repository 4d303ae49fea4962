package sigmaforge.codegen.algorithm.filter;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algorithm.function.Bindings;
import sigmaforge.codegen.algorithm.function.Manifold;
import sigmaforge.codegen.algorithm.function.RandomFunction;
import sigmaforge.codegen.algorithm.rule.Nominal;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Evaluator;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.model.Block;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Variable;

/** A block with numbers for everything but its point. A sensor's own inputs are not known yet, and are taken as 0. */
public record AtPrior(Model model, Block block, boolean augmented) implements Nominal {
    @Override
    public Function<List<Double>, double[]> at(double start, double anyDt) {
        Tape tape = new Tape(Tape.Goal.SPEED);
        double dt = model.step().period().orElse(anyDt);
        Bindings bindings = bindings(tape, block.equals(model.step().block()) ? start : start + dt, dt);
        List<Expr> mean = bindings.resolve(
                model.states().stream().flatMap(state -> state.mean().stream()).toList());
        RandomFunction function =
                RandomFunction.of(block, bindings, new Manifold(model.stateVariables()), mean, augmented);

        Matrix factor = bindings.covariance(model.prior()).decomposed().factor();
        List<Expr> variables = function.variables();
        List<Expr> whitened = IntStream.range(0, factor.rows())
                .mapToObj(i -> tape.graph().dot(factor.row(i), function.errors()))
                .toList();
        List<Expr> moved = tape.graph().substitute(function.outputs(), function.errors(), whitened);
        List<Expr> centre = function.atCentre(moved);
        List<Expr> outputs = IntStream.range(0, moved.size())
                .mapToObj(i -> centre.get(i).plus(function.deviation(i, moved.get(i), centre.get(i))))
                .toList();
        return point -> Evaluator.evaluate(outputs, symbol -> point.get(variables.indexOf(symbol)));
    }

    private Bindings bindings(Tape tape, double time, double dt) {
        List<Expr> symbols = new ArrayList<>(List.of(model.time(), model.dt()));
        List<Double> values = new ArrayList<>(List.of(time, dt));
        symbols.addAll(Variable.symbols(model.paramVariables()));
        model.params().forEach(param -> values.addAll(param.initial()));
        symbols.addAll(Variable.symbols(model.allInputVariables()));
        model.allInputs().forEach(input -> values.addAll(input.initial()));
        model.sensors().forEach(sensor -> symbols.addAll(Variable.symbols(sensor.inputs())));
        values.addAll(Collections.nCopies(symbols.size() - values.size(), 0.0));
        return new Bindings(tape)
                .with(symbols, values.stream().map(tape.graph()::constant).toList());
    }
}
