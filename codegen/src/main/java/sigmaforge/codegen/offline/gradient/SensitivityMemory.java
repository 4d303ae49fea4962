package sigmaforge.codegen.offline.gradient;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import sigmaforge.codegen.algebra.Triangle;
import sigmaforge.codegen.algorithm.modifier.Scoring;
import sigmaforge.codegen.program.Buffer;
import sigmaforge.codegen.program.ConstantTable;
import sigmaforge.codegen.program.Memory;
import sigmaforge.codegen.program.Slot;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Variable;

/**
 * Where the derivatives of a filter's lasting values are. Those of its memory follow the auxiliary state, so the
 * runtime undoes them with the estimate when it refuses a call.
 */
final class SensitivityMemory {
    /** A part of the auxiliary state. */
    record Part(int start, int size) {}

    private final Map<Buffer, Part> parts = new HashMap<>();
    private final Map<Buffer, Buffer> derivativeArrays = new HashMap<>();
    private final Set<Integer> varied;
    private final int auxiliary;
    private int size;

    SensitivityMemory(Model model, int auxiliary, Set<Integer> varied) {
        this.varied = varied;
        this.auxiliary = auxiliary;
        size = auxiliary;
        derivativeArrays.put(Memory.PARAMS, new Buffer.Named("this.direction"));
        derivativeArrays.put(Scoring.TERMS, new Buffer.Named("this.sensitivities"));
        int states = Variable.size(model.stateVariables());
        derivativeArrays.put(Memory.STAGING, new Buffer.Constant(new ConstantTable(new double[states * states])));
        add(Memory.STATE, states);
        add(Memory.UNCERTAINTY, Triangle.index(Variable.errorSize(model.stateVariables()), 0));
        add(Memory.AUXILIARY, auxiliary);
    }

    /** For routines that no runtime undoes, each of whose arrays has one of derivatives beside it. */
    SensitivityMemory(List<Buffer.Named> arrays, int auxiliary, Set<Integer> varied) {
        this.varied = varied;
        this.auxiliary = auxiliary;
        size = auxiliary;
        arrays.forEach(array ->
                derivativeArrays.put(array, new Buffer.Named("this." + ForwardMode.sensitivityOf(array.name()))));
    }

    private void add(Buffer buffer, int length) {
        parts.put(buffer, new Part(size, length));
        size += length;
    }

    /** The size of the recipe's own auxiliary state. */
    int auxiliary() {
        return auxiliary;
    }

    /** That size with the derivatives. */
    int size() {
        return size;
    }

    Optional<Buffer> derivativeArrayOf(Buffer buffer) {
        return Optional.ofNullable(derivativeArrays.get(buffer));
    }

    Optional<Part> partFor(Buffer buffer) {
        return Optional.ofNullable(parts.get(buffer));
    }

    /** The place of a value's derivative, unless that is always 0 or is never needed. */
    Optional<Slot> sensitivityOf(Slot slot) {
        if (slot.buffer().equals(Memory.PARAMS) && !varied.contains(slot.index())) {
            return Optional.empty();
        }
        return derivativeArrayOf(slot.buffer())
                .map(array -> new Slot(array, slot.index(), slot.stride()))
                .or(() -> partFor(slot.buffer())
                        .map(part -> new Slot(Memory.AUXILIARY, part.start() + slot.index(), slot.stride())));
    }
}
