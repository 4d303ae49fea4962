package sigmaforge.hil.benchmarks;

import java.util.List;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import sigmaforge.codegen.algorithm.function.Manifold;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.model.Type;
import sigmaforge.modeldsl.model.Variable;

/**
 * Adds an error to a value, and takes the difference of two values as an error. An array may be longer than what it
 * holds, and may be both an input and the output.
 */
sealed interface ManifoldArithmetic {
    int size();

    int errorSize();

    void plus(double[] value, double[] error, double[] result);

    void minus(double[] value, double[] origin, double[] error);

    static ManifoldArithmetic of(List<Variable> variables) {
        Manifold manifold = new Manifold(variables);
        return variables.stream()
                        .map(variable -> variable.type().kind())
                        .anyMatch(kind -> kind == Type.Kind.QUATERNION || kind == Type.Kind.ANGLE)
                ? new NonEuclidean(
                        manifold.size(),
                        manifold.errorSize(),
                        compile(
                                manifold.size(),
                                manifold.errorSize(),
                                (x, error) -> manifold.canonical(manifold.plus(x, error))),
                        compile(manifold.size(), manifold.size(), manifold::minus))
                : new Euclidean(manifold.size());
    }

    private static CompiledEquation compile(int first, int second, BinaryOperator<List<Expr>> function) {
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
    record Euclidean(int size) implements ManifoldArithmetic {
        @Override
        public int errorSize() {
            return size;
        }

        @Override
        public void plus(double[] value, double[] error, double[] result) {
            for (int i = 0; i < size; i++) {
                result[i] = value[i] + error[i];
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
    record NonEuclidean(int size, int errorSize, CompiledEquation sum, CompiledEquation difference)
            implements ManifoldArithmetic {
        @Override
        public void plus(double[] value, double[] error, double[] result) {
            apply(sum, value, error, result);
        }

        @Override
        public void minus(double[] value, double[] origin, double[] error) {
            apply(difference, value, origin, error);
        }

        private void apply(CompiledEquation equation, double[] first, double[] second, double[] result) {
            System.arraycopy(first, 0, equation.arguments, 0, size);
            System.arraycopy(second, 0, equation.arguments, size, equation.arguments.length - size);
            System.arraycopy(equation.evaluate(), 0, result, 0, equation.results.length);
        }
    }
}
