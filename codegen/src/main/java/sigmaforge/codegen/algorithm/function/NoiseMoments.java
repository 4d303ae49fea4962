package sigmaforge.codegen.algorithm.function;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.modeldsl.diagnostics.Diagnostic;
import sigmaforge.modeldsl.graph.Derivatives;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.graph.Nodes;
import sigmaforge.modeldsl.graph.Op;
import sigmaforge.modeldsl.model.Distribution;
import sigmaforge.modeldsl.model.Noise;

/**
 * A noise as a Gaussian filter sees it, by its conditional moments: mean + shape w, where w has zero mean and a
 * covariance that is free of the state. A variance that follows the state so becomes a gain that does, and its expected
 * value is what statistical linear regression adds (Särkkä and Svensson 2023, algorithms 9.22 to 9.24).
 *
 * @param shape by rows; empty for the identity
 */
record NoiseMoments(List<Expr> mean, Optional<Matrix> shape, Matrix covariance) {
    /**
     * Refuses the routine where the arguments are not valid at the estimate.
     *
     * @param atMean binds the states to the estimate
     * @param moved binds them to the estimate plus the errors
     */
    static NoiseMoments of(Noise noise, Bindings atMean, Bindings moved, List<Expr> errors) {
        Tape tape = atMean.tape();
        if (noise.distribution().filter(Distribution::lacksVariance).isPresent()) {
            throw new BadInputException(Diagnostic.error(
                    noise.variable().at(),
                    "a Gaussian filter needs the variance of this noise, and student has none with a dof of 2 or less",
                    "raise the dof above 2"));
        }
        // A distribution states its own variance, which is no scale for a filter to reinterpret.
        Matrix covariance =
                (noise.distribution().isPresent() ? atMean.withSpreadsTimes(1) : atMean).covariance(noise.spread());
        int size = covariance.rows();
        if (noise.distribution().isEmpty()) {
            return new NoiseMoments(Collections.nCopies(size, tape.graph().zero()), Optional.empty(), covariance);
        }
        List<Expr> mean = moved.resolve(noise.distribution().get().mean());
        List<Expr> entries = moved.resolve(
                noise.spread().covariance().stream().flatMap(List::stream).toList());
        if (!vary(entries, errors)) {
            return new NoiseMoments(mean, Optional.empty(), covariance);
        }
        Matrix shape =
                Matrix.of(tape, size, size, (i, j) -> entries.get(i * size + j)).symbolicFactor();
        return new NoiseMoments(mean, Optional.of(shape), Matrix.identity(tape, size));
    }

    /** The width of uniform(x - 1, x + 1) is made of x, and yet does not vary with it. */
    private static boolean vary(List<Expr> entries, List<Expr> errors) {
        Set<Expr> dependent = Nodes.dependingOn(errors, entries);
        return dependent.stream()
                        .map(Expr::op)
                        .anyMatch(op -> op.isCondition() || op == Op.SIGN || op == Op.FLOOR || op == Op.WRAP)
                || errors.stream()
                        .filter(dependent::contains)
                        .anyMatch(error ->
                                !Derivatives.of(entries, error).stream().allMatch(Expr::isZero));
    }

    /** The noise less its mean, for this w. */
    List<Expr> deviation(List<Expr> w) {
        return shape.map(rows -> IntStream.range(0, w.size())
                        .mapToObj(i -> rows.tape().graph().dot(rows.row(i), w))
                        .toList())
                .orElse(w);
    }

    /** The noise itself, for this w. */
    List<Expr> value(List<Expr> w) {
        List<Expr> deviation = deviation(w);
        return IntStream.range(0, w.size())
                .mapToObj(i -> mean.get(i).plus(deviation.get(i)))
                .toList();
    }

    /** The columns of the gain of w, where the noise is added to the outputs from {@code first} on. */
    List<List<Expr>> addedAt(int first, int outputs) {
        Graph graph = covariance.tape().graph();
        Matrix gain = shape.orElseGet(() -> Matrix.identity(covariance.tape(), mean.size()));
        return IntStream.range(0, mean.size())
                .mapToObj(j -> IntStream.range(-first, outputs - first)
                        .mapToObj(i -> i >= 0 && i < mean.size() ? gain.get(i, j) : graph.zero())
                        .toList())
                .toList();
    }
}
