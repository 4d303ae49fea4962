package sigmaforge.codegen.program;

import java.lang.reflect.Method;
import java.util.Collections;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A hand-written loop that routines call. Its arguments are the arrays that it reads, those that it writes, and sizes.
 *
 * @param operands how many arrays it reads
 * @param cost its arithmetic operations, given the sizes
 */
public record Kernel(Method method, int operands, ToLongFunction<int[]> cost, Derivative derivative) {
    /** How the derivatives of a kernel's results follow from those of its operands. */
    public sealed interface Derivative {}

    /** The derivatives that need no code of their own. */
    public enum Rule implements Derivative {
        /** The same kernel, on the operands' derivatives. */
        LINEAR,
        /** The product rule, with the same kernel for each term. */
        BILINEAR,
        /** It draws random numbers, which do not depend on the params. Its first operand holds the generator. */
        RANDOM,
        /** A filter that calls it cannot be tuned by gradients. */
        NONE
    }

    /**
     * A kernel of the same name with the suffix {@code Sensitivity}. That reads the operands, the first few results and the
     * operands' derivatives, and writes the derivatives of the first few results.
     */
    public record OwnKernel(int resultsRead, int resultsDifferentiated) implements Derivative {}

    /** The public static method of this name. */
    public static Kernel of(
            Class<?> owner, String name, int operands, ToLongFunction<int[]> cost, Derivative derivative) {
        Method method = Stream.of(owner.getMethods())
                .filter(candidate -> candidate.getName().equals(name))
                .findFirst()
                .orElseThrow(() -> new IllegalStateException(owner + " has no kernel " + name));
        return new Kernel(method, operands, cost, derivative);
    }

    public String name() {
        return method.getName();
    }

    public Statement.Call call(List<Buffer> reads, List<Buffer> writes, int... sizes) {
        int arrays = Collections.frequency(List.of(method.getParameterTypes()), double[].class);
        if (reads.size() != operands
                || operands + writes.size() != arrays
                || arrays + sizes.length != method.getParameterCount()) {
            throw new IllegalArgumentException("the arguments do not fit " + method);
        }
        return new Statement.Call(
                this, reads, writes, IntStream.of(sizes).boxed().toList(), cost.applyAsLong(sizes));
    }
}
