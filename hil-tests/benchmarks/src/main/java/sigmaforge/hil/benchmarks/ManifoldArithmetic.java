package sigmaforge.hil.benchmarks;

import java.util.List;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import sigmaforge.codegen.algorithm.function.Manifold;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.model.Type;
import sigmaforge.modeldsl.model.Variable;

/** How values and their errors add up. An array may be longer than what it holds, and may be an input and the output. */
sealed interface ManifoldArithmetic {
    int size();

    int errorSize();

    void plus(double[] value, double[] error, double[] moved);

    void minus(double[] value, double[] origin, double[] error);

    static ManifoldArithmetic of(List<Variable> variables) {
        Manifold manifold = new Manifold(variables);
        return variables.stream()
                        .map(variable -> variable.type().kind())
                        .anyMatch(kind -> kind == Type.Kind.QUATERNION || kind == Type.Kind.ANGLE)
                ? new Curved(
                        manifold.size(),
                        manifold.errorSize(),
                        formula(
                                manifold.size(),
                                manifold.errorSize(),
                                (x, error) -> manifold.canonical(manifold.plus(x, error))),
                        formula(manifold.size(), manifold.size(), manifold::minus))
                : new Flat(manifold.size());
    }

    private static CompiledEquation formula(int first, int second, BinaryOperator<List<Expr>> function) {
        Graph graph = new Graph(100_000);
        List<Expr> symbols = IntStream.range(0, first + second)
                .mapToObj(i -> graph.symbol("a" + i))
                .toList();
        return new CompiledEquation(
                symbols,
                new double[first + second],
                function.apply(symbols.subList(0, first), symbols.subList(first, first + second)));
    }

    /** Plain vectors. */
    record Flat(int size) implements ManifoldArithmetic {
        @Override
        public int errorSize() {
            return size;
        }

        @Override
        public void plus(double[] value, double[] error, double[] moved) {
            for (int i = 0; i < size; i++) {
                moved[i] = value[i] + error[i];
            }
        }

        @Override
        public void minus(double[] value, double[] origin, double[] error) {
            for (int i = 0; i < size; i++) {
                error[i] = value[i] - origin[i];
            }
        }
    }

    /** Vectors with quaternions or angles among them. */
    record Curved(int size, int errorSize, CompiledEquation sum, CompiledEquation difference)
            implements ManifoldArithmetic {
        @Override
        public void plus(double[] value, double[] error, double[] moved) {
            apply(sum, value, error, moved);
        }

        @Override
        public void minus(double[] value, double[] origin, double[] error) {
            apply(difference, value, origin, error);
        }

        private void apply(CompiledEquation formula, double[] first, double[] second, double[] result) {
            System.arraycopy(first, 0, formula.arguments, 0, size);
            System.arraycopy(second, 0, formula.arguments, size, formula.arguments.length - size);
            System.arraycopy(formula.evaluate(), 0, result, 0, formula.results.length);
        }
    }
}
