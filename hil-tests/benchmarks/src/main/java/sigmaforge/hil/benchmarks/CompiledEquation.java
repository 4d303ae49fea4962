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
    static final String PACKAGE = "formulas";

    /** Contenders on one model share most of their formulas. */
    private static final Map<JavaSource, Compilation> COMPILED = new ConcurrentHashMap<>();

    final double[] arguments;
    final double[] results;
    private final BiConsumer<double[], double[]> function;

    /** It reads the symbols' values from {@code arguments}, which other formulas may share. */
    @SuppressWarnings("unchecked")
    CompiledEquation(List<Expr> symbols, double[] arguments, List<Expr> results) {
        JavaSource source = FunctionGenerator.generate(PACKAGE, "Formula", symbols, results);
        this.function = COMPILED.computeIfAbsent(source, key -> Compilation.of(List.of(key)))
                .newInstance(source, BiConsumer.class);
        this.arguments = arguments;
        this.results = new double[results.size()];
    }

    double[] evaluate() {
        function.accept(arguments, results);
        return results;
    }

    /** Evaluates with these first arguments. */
    double[] at(double[] state) {
        System.arraycopy(state, 0, arguments, 0, state.length);
        return evaluate();
    }
}
