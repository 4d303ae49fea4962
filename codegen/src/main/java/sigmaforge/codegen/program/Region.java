package sigmaforge.codegen.program;

import java.util.List;
import java.util.stream.IntStream;
import sigmaforge.modeldsl.graph.Expr;

/** The part of an array from some index on. */
public record Region(Buffer array, int start) {
    public Slot at(int index) {
        return array.at(start + index);
    }

    /** What follows the first so many numbers. */
    public Region after(int size) {
        return new Region(array, start + size);
    }

    public List<Expr> load(Tape tape, int size) {
        return IntStream.range(0, size).mapToObj(i -> tape.load(at(i))).toList();
    }

    /** The statements that write these values here. */
    public List<Statement.Store> stores(List<Expr> values) {
        return IntStream.range(0, values.size())
                .mapToObj(i -> new Statement.Store(at(i), values.get(i)))
                .toList();
    }
}
