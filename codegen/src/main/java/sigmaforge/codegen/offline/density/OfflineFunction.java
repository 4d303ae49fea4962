package sigmaforge.codegen.offline.density;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import sigmaforge.codegen.FunctionGenerator;
import sigmaforge.codegen.JavaSource;
import sigmaforge.codegen.algorithm.function.Bindings;
import sigmaforge.codegen.algorithm.function.Manifold;
import sigmaforge.codegen.emit.FunctionWriter;
import sigmaforge.codegen.passes.optimise.Optimiser;
import sigmaforge.codegen.program.Routine;
import sigmaforge.codegen.program.Statement;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Variable;

/** Records matrix algebra as a {@code BiConsumer<double[], double[]>}, whose arguments are taken in turn. */
final class OfflineFunction {
    private final Tape tape;
    private int taken;

    private OfflineFunction(Tape tape) {
        this.tape = tape;
    }

    /** The algebra's checks are left out: the filter has made them, and what is undefined comes out as NaN. */
    static JavaSource generate(String packageName, String className, Function<OfflineFunction, List<Expr>> algebra) {
        return FunctionGenerator.generate(packageName, className, tape -> {
            tape.store(FunctionWriter.RESULTS, 0, algebra.apply(new OfflineFunction(tape)));
            Routine recorded = tape.routine();
            return Optimiser.optimise(recorded.with(recorded.statements().stream()
                    .filter(statement -> !(statement instanceof Statement.Require))
                    .toList()));
        });
    }

    Tape tape() {
        return tape;
    }

    List<Expr> next(int count) {
        taken += count;
        return IntStream.range(taken - count, taken)
                .mapToObj(i -> tape.load(FunctionWriter.ARGUMENTS.at(i)))
                .toList();
    }

    /** The next arguments, which are in the variables' declared units. */
    List<Expr> inSi(List<Variable> variables) {
        return new Manifold(variables).inSi(next(Variable.size(variables)));
    }

    /** Takes t, dt, the params and the inputs. */
    Bindings bindings(Model model) {
        List<Expr> clock = next(2);
        Bindings timed = Bindings.ofClock(tape, model, clock.get(0), clock.get(1));
        return bound(bound(timed, model.paramVariables()), model.allInputVariables());
    }

    Bindings bound(Bindings bindings, List<Variable> variables) {
        return bindings.with(Variable.symbols(variables), inSi(variables));
    }
}
