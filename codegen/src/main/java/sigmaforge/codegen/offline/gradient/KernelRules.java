package sigmaforge.codegen.offline.gradient;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import sigmaforge.codegen.algorithm.rule.UnsuitableException;
import sigmaforge.codegen.program.Buffer;
import sigmaforge.codegen.program.Kernel;
import sigmaforge.codegen.program.KernelTable;
import sigmaforge.codegen.program.Statement;

/** The derivative of each of the runtime's kernels, as calls that follow the kernel's own. */
final class KernelRules {
    private KernelRules() {}

    /**
     * The calls that fill the derivatives of the results.
     *
     * @param given the derivatives of the operands
     * @param scratch makes an array of a size
     */
    static List<Statement> of(
            Statement.Call call, List<Buffer> given, List<Buffer> results, IntFunction<Buffer> scratch) {
        Kernel.Derivative derivative = call.kernel().derivative();
        if (derivative instanceof Kernel.OwnKernel own) {
            List<Buffer> reads = Stream.of(call.reads(), call.writes().subList(0, own.resultsRead()), given)
                    .flatMap(List::stream)
                    .toList();
            Kernel kernel = Kernel.of(
                    SensitivityKernels.class,
                    call.kernel().name() + "Sensitivity",
                    reads.size(),
                    sizes -> 2 * call.operations(),
                    Kernel.Rule.NONE);
            return List.of(kernel.call(
                    reads,
                    results.subList(0, own.resultsDifferentiated()),
                    call.sizes().stream().mapToInt(size -> size).toArray()));
        }
        return switch ((Kernel.Rule) derivative) {
            case LINEAR -> List.of(call.on(given, results));
            case BILINEAR -> product(call, given, results.get(0), scratch);
            case RANDOM, NONE ->
                throw new UnsuitableException(
                        "this filter has no derivatives, since its kernel '"
                                + call.kernel().name() + "' has none",
                        "tune with a Gaussian filter, as with --filter ckf");
        };
    }

    private static List<Statement> product(
            Statement.Call call, List<Buffer> given, Buffer result, IntFunction<Buffer> scratch) {
        List<Buffer> left = List.of(given.get(0), call.reads().get(1));
        List<Buffer> right = List.of(call.reads().get(0), given.get(1));
        if (given.stream().anyMatch(Buffer.Constant.class::isInstance)) {
            return List.of(call.on(given.get(0) instanceof Buffer.Constant ? right : left, List.of(result)));
        }
        int size = ((Buffer.Work) result).template().size();
        List<Buffer> parts = List.of(scratch.apply(size), scratch.apply(size));
        return List.of(
                call.on(left, parts.subList(0, 1)),
                call.on(right, parts.subList(1, 2)),
                KernelTable.ADD.call(parts, List.of(result), size));
    }
}
