package sigmaforge.codegen.algorithm.modifier;

import java.util.List;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Triangle;
import sigmaforge.codegen.algorithm.form.Uncertainty;
import sigmaforge.codegen.algorithm.routine.RoutineContext;
import sigmaforge.codegen.program.Buffer;
import sigmaforge.codegen.program.Region;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;

/** An array in which the routines of one iterated update pass values to each other. It means nothing after the call. */
record Scratch(String name) {
    void store(Tape tape, List<Expr> values) {
        tape.store(region(values.size()), values);
    }

    List<Expr> load(Tape tape, int size) {
        return region(size).load(tape, size);
    }

    Expr number(RoutineContext context) {
        return load(context.tape(), 1).get(0);
    }

    void setNumber(RoutineContext context, Expr value) {
        store(context.tape(), List.of(value));
    }

    /** An error of the states. */
    Matrix offset(RoutineContext context) {
        return Matrix.vector(
                context.tape(), load(context.tape(), context.states().errorSize()));
    }

    void setOffset(Matrix offset) {
        store(offset.tape(), offset.column(0));
    }

    Uncertainty uncertainty(RoutineContext context) {
        return context.form()
                .load(context.tape(), triangle(context), context.states().errorSize());
    }

    void setUncertainty(RoutineContext context, Uncertainty uncertainty) {
        uncertainty.store(triangle(context));
    }

    private Region triangle(RoutineContext context) {
        return region(Triangle.index(context.states().errorSize(), 0));
    }

    private Region region(int size) {
        return new Buffer.Shared(name, size).from(0);
    }
}
