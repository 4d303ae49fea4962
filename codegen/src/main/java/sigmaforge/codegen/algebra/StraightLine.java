package sigmaforge.codegen.algebra;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;

/** Matrix operations written out entry by entry. The graph drops the zeros and shares the repeats. */
final class StraightLine implements Lowering {
    @Override
    public Matrix beside(Matrix left, Matrix right) {
        int seam = left.columns;
        return Matrix.of(
                left.tape,
                left.rows,
                seam + right.columns,
                (i, j) -> j < seam ? left.get(i, j) : right.get(i, j - seam));
    }

    @Override
    public Matrix sum(Matrix a, Matrix b) {
        return Matrix.of(a.tape, a.rows, a.columns, (i, j) -> a.get(i, j).plus(b.get(i, j)));
    }

    @Override
    public Matrix difference(Matrix a, Matrix b) {
        return Matrix.of(a.tape, a.rows, a.columns, (i, j) -> a.get(i, j).minus(b.get(i, j)));
    }

    @Override
    public Matrix scaledColumns(Matrix a, List<Expr> factors) {
        return Matrix.of(a.tape, a.rows, a.columns, (i, j) -> a.get(i, j).times(factors.get(j)));
    }

    @Override
    public Matrix product(Matrix a, Matrix b) {
        return Matrix.of(a.tape, a.rows, b.columns, innerProducts(a, b));
    }

    @Override
    public Matrix symmetricProduct(Matrix a, Matrix b) {
        Matrix.Entries product = innerProducts(a, b);
        return Matrix.of(a.tape, a.rows, a.rows, (i, j) -> product.at(Math.max(i, j), Math.min(i, j)));
    }

    private static Matrix.Entries innerProducts(Matrix a, Matrix b) {
        List<List<Expr>> left = IntStream.range(0, a.rows).mapToObj(a::row).toList();
        List<List<Expr>> right =
                IntStream.range(0, b.columns).mapToObj(b::column).toList();
        return (i, j) -> a.tape.graph().dot(left.get(i), right.get(j));
    }

    @Override
    public Matrix substituted(Matrix b, Matrix unitLower) {
        Expr[][] solved = new Expr[b.rows][b.columns];
        for (int i = 0; i < b.rows; i++) {
            for (int j = 0; j < b.columns; j++) {
                solved[i][j] = reduced(b.get(i, j), Arrays.asList(solved[i]), unitLower.row(j), j);
            }
        }
        return Matrix.of(b.tape, b.rows, b.columns, (i, j) -> solved[i][j]);
    }

    @Override
    public Ldl decomposed(Matrix a) {
        int n = a.rows;
        Expr[][] weighted = new Expr[n][n];
        Expr[][] lower = new Expr[n][n];
        List<Expr> pivots = new ArrayList<>();
        for (int j = 0; j < n; j++) {
            for (int i = j; i < n; i++) {
                weighted[i][j] = reduced(a.get(i, j), Arrays.asList(weighted[i]), Arrays.asList(lower[j]), j);
            }
            Expr pivot = weighted[j][j];
            pivots.add(pivot.equals(a.get(j, j)) ? pivot : Ldl.notNegative(pivot));
            for (int i = j + 1; i < n; i++) {
                lower[i][j] = weighted[i][j].times(Ldl.pseudoInverse(pivots.get(j)));
            }
        }
        return new Ldl(unitLower(a.tape, lower), pivots);
    }

    /**
     * The Cholesky factor's columns from as many of a symmetric matrix, with one array of values where L D Lᵀ has two.
     * Each pivot waits for the one before it, so that last term takes a division and does not wait for the root.
     */
    static Matrix factored(Matrix a) {
        Expr zero = a.tape.graph().zero();
        Expr[][] factor = new Expr[a.rows][a.columns];
        Expr last = zero;
        for (int j = 0; j < a.columns; j++) {
            List<Expr> row = Arrays.asList(factor[j]);
            Expr rest = reduced(a.get(j, j), row, row, j - 1).minus(last);
            Expr pivot = rest.equals(a.get(j, j)) ? rest : Ldl.notNegative(rest);
            Expr inverse = Ldl.pseudoInverse(pivot);
            factor[j][j] = pivot.sqrt();
            for (int i = j + 1; i < a.rows; i++) {
                Expr weighted = reduced(a.get(i, j), Arrays.asList(factor[i]), row, j);
                last = i == j + 1 ? weighted.times(inverse).times(weighted) : last;
                factor[i][j] = weighted.times(inverse.times(factor[j][j]));
            }
        }
        return Matrix.of(a.tape, a.rows, a.columns, (i, j) -> j <= i ? factor[i][j] : zero);
    }

    /** Modified weighted Gram-Schmidt (Thornton and Bierman 1977). */
    @Override
    public Ldl triangularised(Matrix a, List<Expr> weights) {
        Graph graph = a.tape.graph();
        int n = a.rows;
        List<List<Expr>> rest =
                new ArrayList<>(IntStream.range(0, n).mapToObj(a::row).toList());
        Expr[][] lower = new Expr[n][n];
        List<Expr> pivots = new ArrayList<>();
        boolean definite = weights.stream().noneMatch(weight -> weight.value() < 0);
        for (int j = 0; j < n; j++) {
            List<Expr> axis = rest.get(j);
            List<Expr> weighted = IntStream.range(0, a.columns)
                    .mapToObj(k -> axis.get(k).times(weights.get(k)))
                    .toList();
            Expr pivot = graph.dot(axis, weighted);
            pivots.add(definite ? pivot : Ldl.notNegative(pivot));
            for (int i = j + 1; i < n; i++) {
                List<Expr> row = rest.get(i);
                Expr share = graph.dot(row, weighted).times(Ldl.pseudoInverse(pivots.get(j)));
                lower[i][j] = share;
                rest.set(
                        i,
                        IntStream.range(0, a.columns)
                                .mapToObj(k -> row.get(k).minus(share.times(axis.get(k))))
                                .toList());
            }
        }
        return new Ldl(unitLower(a.tape, lower), pivots);
    }

    @Override
    public Conditioned conditioned(Matrix a, List<Expr> noise) {
        Graph graph = a.tape.graph();
        int readings = noise.size();
        Expr[][] rest = IntStream.range(0, a.rows)
                .mapToObj(i -> a.row(i).toArray(Expr[]::new))
                .toArray(Expr[][]::new);
        List<Expr> weights = new ArrayList<>(Collections.nCopies(a.columns, graph.one()));
        Expr[][] gains = new Expr[a.rows][readings];
        List<Expr> variances = new ArrayList<>();
        for (int r = 0; r < readings; r++) {
            Expr variance = noise.get(r);
            Expr[] cross = Collections.nCopies(a.rows, graph.zero()).toArray(Expr[]::new);
            for (int j = a.columns - 1; j >= 0; j--) {
                Expr jacobian = rest[r][j];
                if (jacobian.isZero()) {
                    continue;
                }
                Expr weighted = jacobian.times(weights.get(j));
                Expr share = jacobian.times(Ldl.pseudoInverse(variance));
                for (int i = r + 1; i < a.rows; i++) {
                    Expr entry = rest[i][j];
                    rest[i][j] = entry.minus(share.times(cross[i]));
                    cross[i] = cross[i].plus(weighted.times(entry));
                }
                Expr grown = variance.plus(jacobian.times(weighted));
                Expr left = grown.greaterThan(Double.MIN_NORMAL)
                        .select(variance.times(Ldl.pseudoInverse(grown)), graph.one());
                weights.set(j, weights.get(j).times(left));
                variance = grown;
            }
            variances.add(variance);
            for (int i = 0; i < a.rows; i++) {
                gains[i][r] = i == r ? graph.one() : cross[i].times(Ldl.pseudoInverse(variance));
            }
        }
        return new Conditioned(
                Matrix.of(a.tape, a.rows, readings, (i, j) -> gains[i][j]),
                variances,
                Matrix.of(a.tape, a.rows - readings, a.columns, (i, j) -> rest[readings + i][j]),
                weights);
    }

    @Override
    public Matrix mappedRows(Matrix a, List<Expr> variables, List<Expr> results) {
        List<List<Expr>> mapped = new ArrayList<>();
        for (int i = 0; i < a.rows; i++) {
            mapped.add(a.tape.graph().substitute(results, variables, a.row(i)));
        }
        return Matrix.of(a.tape, a.rows, results.size(), (i, j) -> mapped.get(i).get(j));
    }

    /** Subtracts the first products in order, since the last of them is also the last to be ready. */
    private static Expr reduced(Expr start, List<Expr> left, List<Expr> right, int count) {
        Expr rest = start;
        for (int k = 0; k < count; k++) {
            if (!left.get(k).isZero()) {
                rest = rest.minus(left.get(k).times(right.get(k)));
            }
        }
        return rest;
    }

    private static Matrix unitLower(Tape tape, Expr[][] below) {
        return Matrix.of(
                tape,
                below.length,
                below.length,
                (i, j) -> j < i ? below[i][j] : tape.graph().constant(i == j ? 1 : 0));
    }
}
