package sigmaforge.codegen.algorithm.filter;

import java.util.List;
import java.util.stream.IntStream;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Triangle;
import sigmaforge.codegen.algorithm.form.Form;
import sigmaforge.codegen.algorithm.form.Uncertainty;
import sigmaforge.codegen.program.Buffer;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;

/** A fixed array in which the routines of one iteration pass their working values on. It means nothing after the call. */
record Passed(String name) {
    void store(Tape tape, List<Expr> values) {
        tape.store(new Buffer.Shared(name, values.size()), 0, values);
    }

    List<Expr> load(Tape tape, int size) {
        Buffer array = new Buffer.Shared(name, size);
        return IntStream.range(0, size).mapToObj(i -> tape.load(array.at(i))).toList();
    }

    Expr number(RoutineContext frame) {
        return load(frame.tape(), 1).get(0);
    }

    void setNumber(RoutineContext frame, Expr value) {
        store(frame.tape(), List.of(value));
    }

    /** An error of the states. */
    Matrix offset(RoutineContext frame) {
        return Matrix.vector(frame.tape(), load(frame.tape(), frame.states().errorSize()));
    }

    void setOffset(Matrix offset) {
        store(offset.tape(), offset.column(0));
    }

    Uncertainty uncertainty(RoutineContext frame, Form form) {
        return form.load(frame.tape(), triangle(frame), frame.states().errorSize());
    }

    void setUncertainty(RoutineContext frame, Uncertainty uncertainty) {
        uncertainty.store(triangle(frame));
    }

    private Buffer triangle(RoutineContext frame) {
        return new Buffer.Shared(name, Triangle.index(frame.states().errorSize(), 0));
    }
}
