package sigmaforge.workbench.smooth.gaussian;

import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import sigmaforge.codegen.offline.smoother.Operand;
import sigmaforge.codegen.offline.smoother.Task;
import sigmaforge.runtime.Status;
import sigmaforge.runtime.filter.SnapshotLayout;

/** One thread's instance of the generated routines, with their operands. */
public final class SmootherRoutines {

    private final Map<Operand, double[]> operands = new EnumMap<>(Operand.class);
    private final IntFunction<?> routines;
    private final Function<String, double[]> arrays;

    SmootherRoutines(SmootherProgram program) {
        this(program.compilation().newInstance(program.generated().routines(), Object.class));
    }

    /** Takes an instance of the smoother's generated class, or of one that adds to its routines and arrays. */
    @SuppressWarnings("unchecked") // The generated class sees nothing but the JDK and the runtime.
    public SmootherRoutines(Object instance) {
        arrays = (Function<String, double[]>) instance;
        routines = (IntFunction<?>) instance;
        for (Operand operand : Operand.values()) {
            operands.put(operand, arrays.apply(operand.field()));
        }
    }

    public double[] get(String array) {
        return arrays.apply(array);
    }

    public double[] get(Operand operand) {
        return Objects.requireNonNull(operands.get(operand));
    }

    /** Fills the operand from the start of the values. */
    public void set(Operand operand, double[] values) {
        take(operand, values, 0);
    }

    /** Fills the operand from an offset on, and returns the offset after it. */
    int take(Operand operand, double[] values, int offset) {
        double[] array = get(operand);
        System.arraycopy(values, offset, array, 0, array.length);
        return offset + array.length;
    }

    /** Loads the operands that mirror a filter's memory from its snapshot. */
    void restore(double[] snapshot, SnapshotLayout layout) {
        take(Operand.INPUTS, snapshot, layout.inputsStart());
        take(Operand.PARAMS, snapshot, layout.paramsStart());
        take(Operand.STATE, snapshot, layout.stateStart());
        take(Operand.UNCERTAINTY, snapshot, layout.uncertaintyStart());
        take(Operand.AUXILIARY, snapshot, layout.auxiliaryStart());
    }

    /** Runs a routine, for the estimate at this node. */
    public void run(Task task, int node) {
        run(task.number(), node);
    }

    public void run(int routine, int node) {
        Status status = (Status) routines.apply(routine);
        if (status != Status.OK) {
            throw new RefusedException(node, status);
        }
    }
}
