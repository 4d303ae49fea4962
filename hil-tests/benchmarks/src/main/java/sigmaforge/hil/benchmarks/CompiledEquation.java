package sigmaforge.hil.benchmarks;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import sigmaforge.codegen.FunctionGenerator;
import sigmaforge.codegen.JavaSource;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.targets.host.compile.Compilation;

/** Expressions as straight-line code, so that a library is given nothing slower than hand-written functions. */
final class CompiledEquation {
    static final String PACKAGE = "equations";

    /** Filters on one model share most of their equations, and each call of javac is slow. */
    private static final Map<JavaSource, Compilation> COMPILED = new ConcurrentHashMap<>();

    final double[] arguments;
    final double[] results;
    private final BiConsumer<double[], double[]> function;

    /** The symbols' values are read from {@code arguments}, which other equations may share. */
    CompiledEquation(List<Expr> symbols, double[] arguments, List<Expr> results) {
        JavaSource source = FunctionGenerator.generate(PACKAGE, "Equation", symbols, results);
        this.function = COMPILED.computeIfAbsent(source, key -> Compilation.of(List.of(key)))
                .newFunction(source);
        this.arguments = arguments;
        this.results = new double[results.size()];
    }

    double[] evaluate() {
        function.accept(arguments, results);
        return results;
    }

    /** Evaluates at this state, with the inputs and the step length that the arguments hold. */
    double[] at(double[] state) {
        System.arraycopy(state, 0, arguments, 0, state.length);
        return evaluate();
    }
}
