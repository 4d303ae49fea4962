package sigmaforge.codegen.offline.gradient;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import sigmaforge.codegen.algorithm.rule.UnsuitableException;
import sigmaforge.codegen.program.Buffer;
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
        return switch (call.kernel()) {
            case "copy", "pack", "unpackLower", "unpackSymmetric", "add", "subtract" ->
                List.of(again(call, given, results.get(0)));
            case "scaleColumns", "multiply", "multiplyLower" -> product(call, given, results.get(0), scratch);
            case "substitute", "eliminate", "logOfSum", "means", "normalise" ->
                own(call, 1, given, results.subList(0, 1));
            case "decompose", "orthogonalise", "orthogonaliseToRank" -> own(call, 2, given, results.subList(0, 2));
            case "regress" -> own(call, 0, given, results);
            case "discretise" -> own(call, 0, given, results.subList(0, 3));
            case "condition" -> own(call, 0, given, results.subList(0, 4));
            case "moments" -> own(call, 1, given, results.subList(0, 2));
            default ->
                throw new UnsuitableException(
                        "this filter has no derivatives, since its kernel '" + call.kernel() + "' has none",
                        "tune with a Gaussian filter, as with --filter ckf");
        };
    }

    private static Statement again(Statement.Call call, List<Buffer> reads, Buffer result) {
        return new Statement.Call(call.owner(), call.kernel(), reads, List.of(result), call.sizes(), call.operations());
    }

    private static List<Statement> product(
            Statement.Call call, List<Buffer> given, Buffer result, IntFunction<Buffer> scratch) {
        List<Buffer> left = List.of(given.get(0), call.reads().get(1));
        List<Buffer> right = List.of(call.reads().get(0), given.get(1));
        if (given.stream().anyMatch(Buffer.Constant.class::isInstance)) {
            return List.of(again(call, given.get(0) instanceof Buffer.Constant ? right : left, result));
        }
        int size = ((Buffer.Work) result).template().size();
        List<Buffer> parts = List.of(scratch.apply(size), scratch.apply(size));
        return List.of(
                again(call, left, parts.get(0)),
                again(call, right, parts.get(1)),
                new Statement.Call("add", parts, List.of(result), List.of(size), size));
    }

    /** A rule of its own takes the operands, so many of the results, and the operands' derivatives. */
    private static List<Statement> own(Statement.Call call, int needed, List<Buffer> given, List<Buffer> results) {
        List<Buffer> reads = Stream.of(call.reads(), call.writes().subList(0, needed), given)
                .flatMap(List::stream)
                .toList();
        return List.of(new Statement.Call(
                SensitivityKernels.class,
                call.kernel() + "Sensitivity",
                reads,
                results,
                call.sizes(),
                2 * call.operations()));
    }
}
