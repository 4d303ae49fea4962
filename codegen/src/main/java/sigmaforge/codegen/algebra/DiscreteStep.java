package sigmaforge.codegen.algebra;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sigmaforge.codegen.program.KernelTable;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;

/**
 * The exact step of dx = (A x + b) dt + dβ over a time h: x becomes Φ x + Γ b, plus noise.
 *
 * @param matrix Φ = exp(A h)
 * @param integral Γ, the integral of exp(A s) from 0 to h
 * @param noise the covariance that the noise adds
 */
public record DiscreteStep(Matrix matrix, Matrix integral, Matrix noise) {
    /** Past this side a chain of integrators is left to the kernel. */
    private static final int LONGEST_CHAIN = 8;

    /**
     * Takes apart the groups of states that do not touch each other, and does equal groups, such as a tracker's axes,
     * only once.
     *
     * @param density of β; only its lower triangle is read
     */
    public static DiscreteStep of(Matrix a, Matrix density, Expr h) {
        Tape tape = a.tape;
        int n = a.rows;
        Matrix whole = Matrix.of(tape, n, n, (i, j) -> density.get(Math.max(i, j), Math.min(i, j)));
        boolean[][] touches = closure(
                n,
                (i, j) -> !a.get(i, j).isZero()
                        || !a.get(j, i).isZero()
                        || !whole.get(i, j).isZero());
        Map<List<List<Expr>>, DiscreteStep> done = new HashMap<>();
        List<List<Integer>> groups = new ArrayList<>();
        List<DiscreteStep> parts = new ArrayList<>();
        for (boolean[] row : touches) {
            int state = groups.size();
            List<Integer> group = IntStream.range(0, n)
                    .filter(j -> j == state || row[j])
                    .boxed()
                    .toList();
            groups.add(group);
            if (group.get(0) < state) {
                parts.add(parts.get(group.get(0)));
            } else {
                Matrix ownA = part(a, group);
                Matrix ownDensity = part(whole, group);
                parts.add(done.computeIfAbsent(
                        List.of(ownA.expressions(), ownDensity.expressions()), key -> ofGroup(ownA, ownDensity, h)));
            }
        }
        return new DiscreteStep(
                joined(groups, parts, DiscreteStep::matrix),
                joined(groups, parts, DiscreteStep::integral),
                joined(groups, parts, DiscreteStep::noise));
    }

    private static DiscreteStep ofGroup(Matrix a, Matrix density, Expr h) {
        boolean[][] drives = closure(a.rows, (i, j) -> !a.get(i, j).isZero());
        if (IntStream.range(0, a.rows).noneMatch(i -> drives[i][i])) {
            List<Matrix> powers = new ArrayList<>(List.of(Matrix.identity(a.tape, a.rows)));
            while (powers.size() <= LONGEST_CHAIN) {
                Matrix next = Lowering.STRAIGHT_LINE.product(a, powers.get(powers.size() - 1));
                if (next.isZero()) {
                    return polynomial(powers, density, h);
                }
                powers.add(next.times(h.graph().constant(1.0 / powers.size())));
            }
        }
        return byKernel(a, density, h, drives);
    }

    /** Where no state drives itself, the series end. Their terms are Aᵏ / k!. */
    private static DiscreteStep polynomial(List<Matrix> terms, Matrix density, Expr h) {
        Matrix zero = Matrix.zero(density.tape, density.rows, density.rows);
        Matrix matrix = zero;
        Matrix integral = zero;
        for (int k = terms.size() - 1; k >= 0; k--) {
            matrix = matrix.times(h).plus(terms.get(k));
            integral = integral.plus(terms.get(k).times(h.graph().constant(1.0 / (k + 1))))
                    .times(h);
        }
        Matrix noise = zero;
        for (int k = 2 * terms.size() - 2; k >= 0; k--) {
            Matrix coefficient = zero;
            for (int i = Math.max(0, k - terms.size() + 1); i <= k && i < terms.size(); i++) {
                coefficient = coefficient.plus(
                        terms.get(i).times(density).times(terms.get(k - i).transposed()));
            }
            noise = noise.plus(coefficient.times(h.graph().constant(1.0 / (k + 1))))
                    .times(h);
        }
        Matrix lower = noise;
        return new DiscreteStep(
                matrix,
                integral,
                Matrix.of(zero.tape, zero.rows, zero.rows, (i, j) -> lower.get(Math.max(i, j), Math.min(i, j))));
    }

    /** An entry that no path through A leads to stays a known zero. */
    private static DiscreteStep byKernel(Matrix a, Matrix density, Expr h, boolean[][] drives) {
        Tape tape = a.tape;
        Graph graph = tape.graph();
        int n = a.rows;
        List<Matrix> operands = List.of(a, density, Matrix.vector(tape, List.of(h)));
        List<Stored> results =
                Stream.generate(() -> WorkArrays.fresh(tape, n, n)).limit(5).toList();
        tape.add(WorkArrays.call(KernelTable.DISCRETISE, operands, results, n).sparse(a.terms(), a.size()));
        List<Boolean> noisy = IntStream.range(0, n)
                .mapToObj(i -> IntStream.range(0, n)
                        .anyMatch(j ->
                                (i == j || drives[i][j]) && !density.get(j, j).isZero()))
                .toList();
        return new DiscreteStep(
                Matrix.of(
                        tape,
                        n,
                        n,
                        (i, j) -> (drives[i][j] ? results.get(0).get(i, j) : graph.zero()).plus(i == j ? 1 : 0)),
                Matrix.of(tape, n, n, (i, j) -> drives[i][j] ? results.get(1).get(i, j) : h.times(i == j ? 1 : 0)),
                Matrix.of(
                        tape,
                        n,
                        n,
                        (i, j) -> noisy.get(i) && noisy.get(j)
                                ? results.get(2).get(Math.max(i, j), Math.min(i, j))
                                : graph.zero()));
    }

    /** Where a path of one or more links leads (Warshall 1962). */
    private static boolean[][] closure(int n, BiPredicate<Integer, Integer> linked) {
        boolean[][] leads = new boolean[n][n];
        for (int i = 0; i < n * n; i++) {
            leads[i / n][i % n] = linked.test(i / n, i % n);
        }
        for (int k = 0; k < n; k++) {
            for (int i = 0; i < n; i++) {
                for (int j = 0; j < n && leads[i][k]; j++) {
                    leads[i][j] |= leads[k][j];
                }
            }
        }
        return leads;
    }

    private static Matrix part(Matrix whole, List<Integer> group) {
        return Matrix.of(whole.tape, group.size(), group.size(), (i, j) -> whole.get(group.get(i), group.get(j)));
    }

    private static Matrix joined(
            List<List<Integer>> groups, List<DiscreteStep> parts, Function<DiscreteStep, Matrix> which) {
        Tape tape = parts.get(0).matrix.tape;
        return Matrix.of(tape, groups.size(), groups.size(), (i, j) -> {
            List<Integer> group = groups.get(i);
            int column = Collections.binarySearch(group, j);
            return column < 0
                    ? tape.graph().zero()
                    : which.apply(parts.get(i)).get(Collections.binarySearch(group, i), column);
        });
    }
}
