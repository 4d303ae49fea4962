package sigmaforge.codegen;

import java.util.List;
import java.util.function.Function;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.emit.FunctionWriter;
import sigmaforge.codegen.program.Routine;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.TooLargeException;

/** Generates a plain function of a model's expressions, so that offline tools too run on generated code. */
public final class FunctionGenerator {
    private FunctionGenerator() {}

    /**
     * A class that implements {@code BiConsumer<double[], double[]>}, from the arguments to the results. A condition
     * gives 1 or 0. An instance is for one thread, and the two arrays must be distinct.
     *
     * @param arguments the symbols that the results depend on
     */
    public static JavaSource generate(String packageName, String className, List<Expr> arguments, List<Expr> results) {
        return generate(packageName, className, tape -> {
            List<Expr> loads = Matrix.in(tape, FunctionWriter.ARGUMENTS, arguments.size(), 1)
                    .column(0);
            tape.store(FunctionWriter.RESULTS, 0, tape.graph().substitute(results, arguments, loads));
            return tape.routine();
        });
    }

    /** The same for any routine that is recorded on a new tape, with the two arrays of {@link FunctionWriter}. */
    public static JavaSource generate(String packageName, String className, Function<Tape, Routine> recorder) {
        try {
            Routine routine = recorder.apply(new Tape(Tape.Goal.SPEED));
            return new JavaSource(packageName, className, FunctionWriter.write(packageName, className, routine));
        } catch (TooLargeException e) {
            throw new BadInputException(
                    "the model is past the limit on generated size: " + className + " would have " + e.getMessage());
        }
    }
}
