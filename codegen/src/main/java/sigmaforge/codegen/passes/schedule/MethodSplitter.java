package sigmaforge.codegen.passes.schedule;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import sigmaforge.codegen.program.Slot;
import sigmaforge.codegen.program.Statement;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Op;

/** Makes methods of lines, and finds a place for each value that passes from one to another. */
public final class MethodSplitter {
    private final Map<Expr, Integer> lastReader = new HashMap<>();
    private final Map<Expr, Slot> inArrays = new HashMap<>();
    private final Map<Expr, Integer> inFields = new HashMap<>();
    private final BitSet takenFields = new BitSet();

    private MethodSplitter() {}

    public static List<Piece> split(List<Instruction> lines) {
        List<List<Instruction>> methods = Cuts.of(lines);
        MethodSplitter splitter = new MethodSplitter();
        for (int m = 0; m < methods.size(); m++) {
            for (Expr read : reads(methods.get(m))) {
                splitter.lastReader.put(read, m);
            }
        }
        List<Piece> pieces = new ArrayList<>();
        methods.forEach(method -> pieces.add(splitter.piece(method, pieces.size())));
        return pieces;
    }

    private Piece piece(List<Instruction> method, int index) {
        Map<Expr, Integer> received = new HashMap<>();
        Map<Expr, Slot> stored = new HashMap<>();
        for (Expr read : reads(method)) {
            if (inFields.containsKey(read)) {
                received.put(read, inFields.get(read));
            } else if (inArrays.containsKey(read)) {
                stored.put(read, inArrays.get(read));
            }
        }
        for (Instruction line : method) {
            if (line.action() instanceof Instruction.Perform perform
                    && perform.statement() instanceof Statement.Store store
                    && store.isFinal()
                    && store.value().op() != Op.SYMBOL) {
                inArrays.putIfAbsent(store.value(), store.slot());
            }
        }
        Map<Expr, Integer> passed = new HashMap<>();
        for (Instruction line : method) {
            if (line.action() instanceof Instruction.Compute compute
                    && isReadAfter(compute.value(), index)
                    && !inArrays.containsKey(compute.value())) {
                passed.put(compute.value(), takenFields.nextClearBit(0));
                takenFields.set(takenFields.nextClearBit(0));
            }
        }
        inFields.putAll(passed);
        received.forEach((value, field) -> takenFields.set(field, isReadAfter(value, index)));
        return new Piece(method, received, passed, stored);
    }

    private boolean isReadAfter(Expr value, int method) {
        return lastReader.getOrDefault(value, method) > method;
    }

    private static List<Expr> reads(List<Instruction> method) {
        return method.stream().flatMap(line -> line.reads().stream()).toList();
    }
}
