package sigmaforge.codegen.passes.schedule;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import sigmaforge.modeldsl.graph.Expr;

/**
 * Chooses where to cut lines into methods, so that the fewest values go through memory.
 *
 * <p>The JIT keeps a value in a register from its first mention in a method to its last, and spills badly when they do not
 * fit. A value from another method is read straight from its field. So each possible method is priced by its loads,
 * stores and spills, and the cheapest way through the lines is a shortest path.
 */
final class Cuts {
    /** Of the 32 that recent x86-64 and ARM processors have, less some for the line at hand. */
    private static final int REGISTERS = 26;

    // Prices, in loads or stores.
    private static final int CALL = 30;
    private static final int SPILL = 4;

    /** The JIT inlines a method of under 325 bytes, which would undo the cut. */
    private static final int MIN_BYTES = 350;

    /** Cuts are tried this many bytes apart. */
    private static final int GRAIN = 40;

    /** A long routine has longer methods, so that one method can call them all. */
    private static final int MAX_METHODS = 600;

    private final List<Instruction> lines;

    // Values are numbered, since this search is the hot loop of generation.
    private final int[][] reads;
    private final int[] computed;
    private final int[] born;
    private final int[] lastRead;
    private final int[] maxBytes;
    private final int[] bytesBefore;

    /** For each value, the last line that mentioned it in the method being priced, and that method's first line. */
    private final int[] mention;

    private final int[] mentionedFrom;
    private final int[] spilledFrom;

    /** For each line of that method, how many values are in registers. */
    private final int[] live;

    private final int[] price;
    private final int[] previous;
    private final int minBytes;

    private Cuts(List<Instruction> lines) {
        this.lines = lines;
        int count = lines.size();
        Map<Expr, Integer> numbers = new HashMap<>();
        ToIntFunction<Expr> number = value -> numbers.computeIfAbsent(value, unused -> numbers.size());
        reads = lines.stream()
                .map(line -> line.reads().stream().distinct().mapToInt(number).toArray())
                .toArray(int[][]::new);
        computed = lines.stream()
                .mapToInt(line ->
                        line.action() instanceof Instruction.Compute compute ? number.applyAsInt(compute.value()) : -1)
                .toArray();
        lastRead = new int[numbers.size()];
        born = filled(numbers.size(), -1);
        maxBytes = lines.stream().mapToInt(Bytes::max).toArray();
        bytesBefore = new int[count + 1];
        for (int i = 0; i < count; i++) {
            bytesBefore[i + 1] = bytesBefore[i] + Bytes.usual(lines.get(i));
            for (int value : reads[i]) {
                lastRead[value] = i;
            }
            if (computed[i] >= 0) {
                born[computed[i]] = i;
            }
        }
        mention = new int[numbers.size()];
        mentionedFrom = filled(numbers.size(), -1);
        spilledFrom = filled(numbers.size(), -1);
        live = new int[count];
        price = filled(count + 1, Integer.MAX_VALUE);
        previous = new int[count + 1];
        minBytes = Math.max(MIN_BYTES, bytesBefore[count] / MAX_METHODS);
    }

    static List<List<Instruction>> of(List<Instruction> lines) {
        return lines.isEmpty() ? List.of(lines) : new Cuts(lines).cheapest();
    }

    private List<List<Instruction>> cheapest() {
        price[0] = 0;
        for (int start = 0; start < lines.size(); start++) {
            if (price[start] < Integer.MAX_VALUE) {
                priceMethodsFrom(start);
            }
        }
        Deque<List<Instruction>> methods = new ArrayDeque<>();
        for (int end = lines.size(); end > 0; end = previous[end]) {
            methods.addFirst(lines.subList(previous[end], end));
        }
        return List.copyOf(methods);
    }

    /** Grows a method line by line, and offers each length as a way to reach its end. */
    private void priceMethodsFrom(int start) {
        int total = price[start] + CALL;
        int bytes = 0;
        int full = -1;
        int end = start;
        int offered = start;
        for (; end < lines.size(); end++) {
            int fresh = 0;
            int added = 0;
            live[end] = 0;
            for (int value : reads[end]) {
                if (mentionedFrom[value] != start) {
                    fresh++;
                } else if (mention[value] > full) {
                    full = Math.max(full, hold(mention[value], end));
                } else {
                    added += spilledFrom[value] == start ? SPILL : SPILL + 1;
                    spilledFrom[value] = start;
                }
                mention(value, start, end);
            }
            bytes += maxBytes[end] + Bytes.toFetch(fresh);
            if (bytes > Bytes.BUDGET && end > start) {
                break;
            }
            total += fresh + added + storesAfter(start, end);
            if (isGoodEnd(start, end + 1)) {
                offered = offer(start, end + 1, total);
            }
        }
        if (offered == start) {
            offer(start, end, total);
        }
    }

    private void mention(int value, int start, int line) {
        mention[value] = line;
        mentionedFrom[value] = start;
    }

    /** Keeps a value in a register between two lines. Returns the last of them at which none is left, or -1. */
    private int hold(int from, int to) {
        int full = -1;
        for (int i = from; i < to; i++) {
            full = ++live[i] == REGISTERS ? i : full;
        }
        return full;
    }

    /** A computed value must be stored unless its last reader is in the same method. */
    private int storesAfter(int start, int line) {
        int stores = 0;
        int value = computed[line];
        if (value >= 0) {
            mention(value, start, line);
            stores++;
        }
        for (int read : reads[line]) {
            if (lastRead[read] == line && born[read] >= start) {
                stores--;
            }
        }
        return stores;
    }

    private boolean isGoodEnd(int start, int end) {
        boolean onGrain = bytesBefore[end] / GRAIN > bytesBefore[end - 1] / GRAIN;
        return end == lines.size() || (onGrain && bytesBefore[end] - bytesBefore[start] >= minBytes);
    }

    private int offer(int start, int end, int total) {
        if (total < price[end]) {
            price[end] = total;
            previous[end] = start;
        }
        return end;
    }

    private static int[] filled(int size, int value) {
        int[] array = new int[size];
        Arrays.fill(array, value);
        return array;
    }
}
