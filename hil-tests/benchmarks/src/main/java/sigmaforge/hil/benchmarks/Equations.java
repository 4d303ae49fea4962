package sigmaforge.hil.benchmarks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sigmaforge.codegen.algorithm.function.Manifold;
import sigmaforge.modeldsl.graph.Derivatives;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.graph.Quaternion;
import sigmaforge.modeldsl.model.Block;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Type;
import sigmaforge.modeldsl.model.Variable;

/**
 * A step or a sensor with additive noise, compiled for a matrix library. The arguments are the state, the inputs and
 * dt.
 */
final class Equations {
    final ManifoldArithmetic domain;
    final ManifoldArithmetic range;

    private final Graph graph = new Graph(2_000_000);
    private final Manifold states;
    private final Block block;
    private final List<Expr> symbols;
    private final List<Expr> values;
    private final double[] arguments;
    private final CompiledEquation variances;

    Equations(Model model, Block block) {
        this.states = new Manifold(model.stateVariables());
        this.block = block;
        this.domain = ManifoldArithmetic.of(model.stateVariables());
        this.range = ManifoldArithmetic.of(block.targets());
        List<Expr> originals = new ArrayList<>(Variable.symbols(model.stateVariables()));
        originals.addAll(Variable.symbols(model.inputVariables()));
        originals.add(model.dt().isConstant() ? graph.symbol("dt") : model.dt());
        this.symbols =
                originals.stream().map(symbol -> graph.symbol(symbol.name())).toList();
        this.arguments = new double[symbols.size()];
        this.values = graph.substitute(
                block.equations().stream()
                        .flatMap(line -> line.value().stream())
                        .toList(),
                originals,
                symbols);
        this.variances = compile(graph.substitute(
                block.equations().stream().flatMap(this::variances).toList(), originals, symbols));
    }

    /** Sets the step's length, and takes the inputs from the start of a row. */
    void setStep(double dt, double[] row) {
        System.arraycopy(row, 0, arguments, domain.size(), arguments.length - domain.size() - 1);
        arguments[arguments.length - 1] = dt;
    }

    /** The diagonal of the noise's covariance. */
    double[] noise() {
        return variances.evaluate();
    }

    CompiledEquation compileValue() {
        return compile(values);
    }

    /**
     * The Jacobian in error coordinates, by rows, and then the value. One function computes both, to share their work.
     */
    CompiledEquation compileLinearisation() {
        List<Expr> state = symbols.subList(0, domain.size());
        Expr error = graph.symbol("error along an axis");
        List<List<Expr>> columns = new ArrayList<>();
        for (int axis = 0; axis < domain.errorSize(); axis++) {
            Expr[] along = new Expr[domain.errorSize()];
            Arrays.fill(along, graph.zero());
            along[axis] = error;
            List<Expr> moved = graph.substitute(values, state, states.plus(state, List.of(along)));
            columns.add(
                    inErrorCoordinates(graph.substitute(Derivatives.of(moved, error), Map.of(error, graph.zero()))));
        }
        Stream<Expr> jacobian = IntStream.range(0, range.errorSize())
                .boxed()
                .flatMap(row -> columns.stream().map(column -> column.get(row)));
        return compile(Stream.concat(jacobian, values.stream()).toList());
    }

    /** Converts a derivative of the output to error coordinates. For a quaternion that is 2 q* q̇. */
    private List<Expr> inErrorCoordinates(List<Expr> derivative) {
        List<Expr> rate = new ArrayList<>();
        int at = 0;
        for (Variable target : block.targets()) {
            int end = at + target.type().size();
            if (target.type().kind() == Type.Kind.QUATERNION) {
                Quaternion halfRate = Quaternion.of(values.subList(at, end))
                        .conjugate()
                        .times(Quaternion.of(derivative.subList(at, end)));
                halfRate.vector().forEach(half -> rate.add(half.times(2)));
            } else {
                rate.addAll(derivative.subList(at, end));
            }
            at = end;
        }
        return rate;
    }

    private Stream<Expr> variances(Block.Equation line) {
        return IntStream.range(0, line.target().type().errorSize())
                .mapToObj(i -> line.added()
                        .map(noise -> noise.spread().covariance().get(i).get(i))
                        .orElse(graph.zero()));
    }

    private CompiledEquation compile(List<Expr> results) {
        return new CompiledEquation(symbols, arguments, results);
    }
}
