package sigmaforge.codegen.program;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sigmaforge.modeldsl.graph.Evaluator;

/** Carries out a routine statement by statement, with no scheduling and no Java source. */
public final class PlainMachine {
    private final Routine routine;
    private final Map<Buffer, double[]> memory = new HashMap<>();

    public PlainMachine(Routine routine) {
        this.routine = routine;
    }

    public PlainMachine with(Buffer buffer, double[] contents) {
        memory.put(buffer, contents);
        return this;
    }

    public void run() {
        routine.statements().forEach(statement -> run(statement, 0));
    }

    private void run(Statement statement, int turn) {
        if (statement instanceof Statement.Store store) {
            double value = Evaluator.evaluate(List.of(store.value()), symbol -> read(routine.slotOf(symbol), turn))[0];
            array(store.slot().buffer())[
                    store.slot().index() + turn * store.slot().stride()] = value;
        } else if (statement instanceof Statement.Loop loop) {
            IntStream.range(0, loop.iterations()).forEach(i -> loop.body().forEach(inner -> run(inner, i)));
        } else if (statement instanceof Statement.Call call) {
            call(call);
        }
    }

    private void call(Statement.Call call) {
        List<Object> arguments = new ArrayList<>();
        Stream.concat(call.reads().stream(), call.writes().stream())
                .map(this::array)
                .forEach(arguments::add);
        arguments.addAll(call.sizes());
        try {
            call.kernel().method().invoke(null, arguments.toArray());
        } catch (ReflectiveOperationException e) {
            throw new AssertionError(call.kernel().name(), e);
        }
    }

    private double read(Slot slot, int turn) {
        return array(slot.buffer())[slot.index() + turn * slot.stride()];
    }

    /** A work array starts with NaN wherever it is to be computed, so that a missing store shows. */
    private double[] array(Buffer buffer) {
        return memory.computeIfAbsent(
                buffer,
                unused -> (buffer instanceof Buffer.Work work ? work.template() : ((Buffer.Constant) buffer).values())
                        .values()
                        .toArray());
    }
}
