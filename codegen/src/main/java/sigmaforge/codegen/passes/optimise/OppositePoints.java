package sigmaforge.codegen.passes.optimise;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Nodes;
import sigmaforge.modeldsl.graph.Op;

/**
 * Evaluates functions at the two points ±d in one go. Where a function's even and odd parts in d are cheap to find, they
 * give the sum and the difference directly. What is linear along d then has a sum of exactly zero, and what is even has
 * a difference of exactly zero, so neither costs anything later.
 */
public final class OppositePoints {
    /** Only an affine value is put together from its parts, since m² + d² - 2 m d can round to below zero. */
    private record Value(Expr plus, Expr minus, Optional<Parts> parts) {}

    /** The value at ±d is {@code even ± odd}, and the even part is {@code centre + bend}. */
    private record Parts(Expr centre, Expr curvature, Expr even, Expr odd) {
        static Parts affine(Expr centre, Expr odd) {
            return new Parts(centre, centre.graph().zero(), centre, odd);
        }

        static Parts of(Expr centre, Expr even, Expr odd) {
            return new Parts(centre, even.minus(centre), even, odd);
        }

        boolean isFixed() {
            return curvature.isZero() && odd.isZero();
        }
    }

    private OppositePoints() {}

    /** The sum of each function's values at ±d, and then each difference. The functions are 0 where the offsets are. */
    public static List<Expr> sumsAndDifferences(List<Expr> functions, List<Expr> offsets, List<Expr> d) {
        Set<Expr> varying = Nodes.dependingOn(offsets, functions);
        List<Value> values = Nodes.fold(functions, node -> !varying.contains(node), (node, operands) -> {
            Expr zero = node.graph().zero();
            if (!varying.contains(node)) {
                return new Value(node, node, Optional.of(Parts.affine(node, zero)));
            }
            if (node.op() == Op.SYMBOL) {
                Expr offset = d.get(offsets.indexOf(node));
                return new Value(offset, offset.negated(), Optional.of(Parts.affine(zero, offset)));
            }
            Expr plus = applied(node, operands, Value::plus);
            Expr minus = applied(node, operands, Value::minus);
            List<Parts> parts = operands.stream()
                    .flatMap(operand -> operand.parts().stream())
                    .toList();
            Optional<Parts> own =
                    parts.size() == operands.size() ? inParts(node, parts, plus, minus) : Optional.empty();
            return own.filter(affine -> affine.curvature().isZero() && !affine.isFixed())
                    .map(affine -> new Value(
                            affine.centre().plus(affine.odd()), affine.centre().minus(affine.odd()), own))
                    .orElse(new Value(plus, minus, own));
        });
        Stream<Expr> sums = values.stream()
                .map(value -> value.parts()
                        .map(parts -> parts.curvature().times(2))
                        .orElseGet(() -> value.plus().plus(value.minus())));
        Stream<Expr> differences = values.stream()
                .map(value -> value.parts()
                        .map(parts -> parts.odd().times(2))
                        .orElseGet(() -> value.plus().minus(value.minus())));
        return Stream.concat(sums, differences).toList();
    }

    private static Optional<Parts> inParts(Expr node, List<Parts> operands, Expr plus, Expr minus) {
        Expr zero = node.graph().zero();
        Expr centre = applied(node, operands, Parts::centre);
        if (operands.stream().allMatch(Parts::isFixed)) {
            return Optional.of(Parts.affine(centre, zero));
        }
        List<Integer> linear =
                AffineSplit.linearOperands(node, index -> operands.get(index).isFixed());
        if (!linear.isEmpty()) {
            Function<Function<Parts, Expr>, Expr> through = part -> node.graph()
                    .rebuild(
                            node,
                            IntStream.range(0, operands.size())
                                    .mapToObj(i -> linear.contains(i)
                                            ? part.apply(operands.get(i))
                                            : operands.get(i).centre())
                                    .toList());
            return Optional.of(new Parts(
                    centre, through.apply(Parts::curvature), through.apply(Parts::even), through.apply(Parts::odd)));
        }
        if (node.op() == Op.MULTIPLY) {
            return product(operands.get(0), operands.get(1), centre);
        }
        // The graph moves signs outwards, so it knows an even or an odd function when it sees one.
        if (plus.equals(minus) && !node.op().isCondition()) {
            return Optional.of(Parts.of(centre, plus, zero));
        }
        return centre.isZero() && plus.equals(minus.negated())
                ? Optional.of(Parts.affine(zero, plus))
                : Optional.empty();
    }

    /** In parts it takes four multiplications, against two at the points, so some of the four must be free. */
    private static Optional<Parts> product(Parts a, Parts b, Expr centre) {
        boolean affine = a.curvature().isZero() && b.curvature().isZero();
        if (!affine && Stream.of(a.even(), a.odd(), b.even(), b.odd()).noneMatch(Expr::isZero)) {
            return Optional.empty();
        }
        Expr ofOdd = a.odd().times(b.odd());
        Expr even = a.even().times(b.even()).plus(ofOdd);
        Expr odd = a.odd().times(b.even()).plus(a.even().times(b.odd()));
        return Optional.of(affine ? new Parts(centre, ofOdd, even, odd) : Parts.of(centre, even, odd));
    }

    private static <T> Expr applied(Expr node, List<T> operands, Function<T, Expr> part) {
        return node.graph().rebuild(node, operands.stream().map(part).toList());
    }
}
