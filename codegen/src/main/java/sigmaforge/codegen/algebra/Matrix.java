package sigmaforge.codegen.algebra;

import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import sigmaforge.codegen.program.Buffer;
import sigmaforge.codegen.program.Region;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;

/** An immutable matrix of expressions. A vector is a matrix of one column. */
public abstract sealed class Matrix permits Symbolic, Stored {
    /** The entries of a matrix, by position. */
    public interface Entries {
        Expr at(int row, int column);
    }

    /** A factor this narrow is bound by the wait for its pivots, which is shortest by way of L D Lᵀ. */
    private static final int FEW_PIVOTS = 6;

    final Tape tape;
    final int rows;
    final int columns;

    Matrix(Tape tape, int rows, int columns) {
        this.tape = tape;
        this.rows = rows;
        this.columns = columns;
    }

    public static Matrix of(Tape tape, int rows, int columns, Entries entries) {
        return new Symbolic(tape, rows, columns, entries);
    }

    public static Matrix zero(Tape tape, int rows, int columns) {
        Expr zero = tape.graph().zero();
        return of(tape, rows, columns, (i, j) -> zero);
    }

    public static Matrix identity(Tape tape, int size) {
        return diagonal(tape, Collections.nCopies(size, tape.graph().one()));
    }

    public static Matrix diagonal(Tape tape, List<Expr> entries) {
        Expr zero = tape.graph().zero();
        return of(tape, entries.size(), entries.size(), (i, j) -> i == j ? entries.get(i) : zero);
    }

    public static Matrix vector(Tape tape, List<Expr> entries) {
        return of(tape, entries.size(), 1, (i, j) -> entries.get(i));
    }

    /** The constant matrix with these rows, each of this many columns. */
    public static Matrix constant(Tape tape, List<List<Double>> rows, int columns) {
        return of(
                tape,
                rows.size(),
                columns,
                (i, j) -> tape.graph().constant(rows.get(i).get(j)));
    }

    /** The matrix that an array holds, by rows. */
    public static Matrix in(Tape tape, Buffer array, int rows, int columns) {
        return new Stored(tape, array, rows, columns);
    }

    /** The rows of the identity that pick these components from a vector of the given size. */
    public static Matrix selection(Tape tape, List<Integer> picked, int size) {
        return of(tape, picked.size(), size, (i, j) -> tape.graph().constant(picked.get(i) == j ? 1 : 0));
    }

    public abstract Expr get(int row, int column);

    public abstract Matrix transposed();

    public abstract Matrix block(int row, int column, int height, int width);

    /** The entries that are written out as expressions, by rows; none for a matrix that loops compute. */
    public abstract List<Expr> expressions();

    abstract Shape shape();

    public final Tape tape() {
        return tape;
    }

    public final int rows() {
        return rows;
    }

    public final int columns() {
        return columns;
    }

    public final List<Expr> row(int row) {
        return IntStream.range(0, columns).mapToObj(j -> get(row, j)).toList();
    }

    public final List<Expr> column(int column) {
        return IntStream.range(0, rows).mapToObj(i -> get(i, column)).toList();
    }

    public final List<Expr> diagonal() {
        return IntStream.range(0, rows).mapToObj(i -> get(i, i)).toList();
    }

    /** The columns from {@code from} up to, but not including, {@code to}. */
    public final Matrix columns(int from, int to) {
        return block(0, from, rows, to - from);
    }

    /** The number of columns up to the last one that is not known to be zero. */
    public final int width() {
        int width = columns;
        while (width > 0 && column(width - 1).stream().allMatch(Expr::isZero)) {
            width--;
        }
        return width;
    }

    /** This matrix with zero columns added on the right, to make this many. */
    public final Matrix widened(int width) {
        return beside(zero(tape, rows, width - columns));
    }

    public final Matrix beside(Matrix right) {
        requireEqual(rows, right.rows);
        if (columns == 0 || right.columns == 0) {
            return columns == 0 ? right : this;
        }
        return Lowering.ofEntries(this, right).beside(this, right);
    }

    public final Matrix above(Matrix below) {
        return transposed().beside(below.transposed()).transposed();
    }

    public final Matrix plus(Matrix other) {
        requireSameShape(other);
        if (isZero() || other.isZero()) {
            return isZero() ? other : this;
        }
        return Lowering.ofEntries(this, other).sum(this, other);
    }

    public final Matrix minus(Matrix other) {
        requireSameShape(other);
        return other.isZero() ? this : Lowering.ofEntries(this, other).difference(this, other);
    }

    public final Matrix times(Expr factor) {
        return timesDiagonal(Collections.nCopies(columns, factor));
    }

    /** Each column times its own factor. */
    public final Matrix timesDiagonal(List<Expr> factors) {
        requireEqual(columns, factors.size());
        return factors.stream().allMatch(factor -> factor.is(1))
                ? this
                : Lowering.ofEntries(this, this).scaledColumns(this, factors);
    }

    public final Matrix times(Matrix right) {
        requireEqual(columns, right.rows);
        if (isIdentity() || right.isIdentity()) {
            return isIdentity() ? right : this;
        }
        return Lowering.ofProduct(this, right, 1).product(this, right);
    }

    /**
     * The product, at half the cost, where it is symmetric or a term of a symmetric sum. Only the lower triangle is
     * sure to be computed.
     */
    public final Matrix timesSymmetric(Matrix right) {
        requireEqual(columns, right.rows);
        requireEqual(rows, right.columns);
        if (isIdentity() || right.isIdentity()) {
            return times(right);
        }
        return Lowering.ofProduct(this, right, 2).symmetricProduct(this, right);
    }

    /** This times L⁻ᵀ, for a unit lower-triangular L. */
    public final Matrix overTransposed(Matrix unitLower) {
        requireEqual(columns, unitLower.rows);
        return unitLower.isIdentity()
                ? this
                : Lowering.ofSubstitution(this, unitLower).substituted(this, unitLower);
    }

    /** The symmetric matrix that has this one's lower triangle. */
    public final Matrix mirrored() {
        return filled(Triangle.SYMMETRIC);
    }

    /** This one's lower triangle, with zeros above it. */
    public final Matrix lower() {
        return filled(Triangle.LOWER);
    }

    private Matrix filled(Triangle triangle) {
        if (this instanceof Stored && size() > Lowering.FEW) {
            Region packed = tape.work(Triangle.index(rows, 0)).from(0);
            Triangle.store(this, diagonal(), packed);
            return triangle.load(tape, packed, rows);
        }
        return of(
                tape,
                rows,
                rows,
                (i, j) -> j > i && triangle == Triangle.LOWER
                        ? tape.graph().zero()
                        : get(Math.max(i, j), Math.min(i, j)));
    }

    /** This symmetric matrix as L D Lᵀ. It may be singular. */
    public final Ldl decomposed() {
        requireEqual(rows, columns);
        return Lowering.ofDecomposition(this).decomposed(this);
    }

    /** The first columns of this symmetric matrix's lower Cholesky factor. It may be singular. */
    public final Matrix leadingFactor(int count) {
        if (count > FEW_PIVOTS && Lowering.ofFactoring(this, count) == Lowering.STRAIGHT_LINE) {
            return StraightLine.factored(columns(0, count));
        }
        Ldl corner = block(0, 0, count, count).decomposed();
        Matrix below = block(count, 0, rows - count, count).overTransposed(corner.lower());
        return corner.factor().above(below.timesDiagonal(corner.inverseRoots()));
    }

    /** The lower Cholesky factor, written out whatever its size, so that the entries may be functions of a point. */
    public final Matrix symbolicFactor() {
        Ldl parts = Lowering.STRAIGHT_LINE.decomposed(this);
        return Lowering.STRAIGHT_LINE.scaledColumns(parts.lower(), parts.roots());
    }

    /** A diag(weights) Aᵀ as L D Lᵀ, found from the rows of this A with no loss from squaring it. */
    public final Ldl triangularised(List<Expr> weights) {
        requireEqual(columns, weights.size());
        return Lowering.ofTriangularisation(this).triangularised(this, weights);
    }

    /** These lower-triangular columns of a factor, given readings with this Jacobian in them and these noise variances. */
    public final Conditioned conditioned(Matrix jacobian, List<Expr> noise) {
        requireEqual(jacobian.rows, noise.size());
        return Lowering.ofConditioning(this, jacobian).conditioned(jacobian.above(this), noise);
    }

    /** A function of each row: the matrix whose row i is {@code results} with {@code variables} set to row i here. */
    public final Matrix mapRows(List<Expr> variables, List<Expr> results) {
        requireEqual(columns, variables.size());
        return Lowering.ofMapping(this, variables, results).mappedRows(this, variables, results);
    }

    /** The same for a function that does less work on a row with zeros. The variables stand for any row. */
    public final Matrix mapRows(List<Expr> variables, UnaryOperator<List<Expr>> function) {
        List<Expr> results = function.apply(variables);
        if (Lowering.ofMapping(this, variables, results) == Lowering.LOOPED) {
            return Lowering.LOOPED.mappedRows(this, variables, results);
        }
        List<List<Expr>> mapped =
                IntStream.range(0, rows).mapToObj(i -> function.apply(row(i))).toList();
        return of(tape, rows, results.size(), (i, j) -> mapped.get(i).get(j));
    }

    /** The condition that this symmetric matrix has no negative eigenvalue beyond rounding. */
    public final Expr isPositiveSemidefinite() {
        List<Expr> margin =
                diagonal().stream().map(d -> d.times(1e-9).plus(1e-200)).toList();
        return plus(diagonal(tape, margin)).decomposed().isPositiveDefinite();
    }

    /** Gives the entries names in the generated source. */
    public final Matrix named(String name) {
        List<Expr> entries = expressions();
        for (int i = 0; i < entries.size(); i++) {
            // Of a symmetric pair, the lower entry gives the name.
            int last = entries.size() - 1 - i;
            String index = columns == 1 ? String.valueOf(last) : last / columns + "_" + last % columns;
            tape.name(entries.size() == 1 ? name : name + index, entries.get(last));
        }
        return this;
    }

    /** Ends a step of the algorithm, of which this matrix is the result. */
    public final Matrix stage(String name, String description) {
        tape.stage(name, description, expressions());
        return this;
    }

    final int size() {
        return rows * columns;
    }

    final boolean isZero() {
        return this instanceof Symbolic && expressions().stream().allMatch(Expr::isZero);
    }

    final boolean isConstant() {
        return this instanceof Symbolic && expressions().stream().allMatch(Expr::isConstant);
    }

    /** How many entries of a row are not known to be zero. */
    final int terms(int row) {
        return this instanceof Stored
                ? columns
                : (int) row(row).stream().filter(entry -> !entry.isZero()).count();
    }

    final long terms() {
        return IntStream.range(0, rows).mapToLong(this::terms).sum();
    }

    final boolean isIdentity() {
        return this instanceof Symbolic
                && rows == columns
                && diagonal().stream().allMatch(entry -> entry.is(1))
                && terms() == rows;
    }

    private void requireSameShape(Matrix other) {
        requireEqual(rows, other.rows);
        requireEqual(columns, other.columns);
    }

    private static void requireEqual(int size, int other) {
        if (size != other) {
            throw new IllegalArgumentException("sizes " + size + " and " + other + " do not match");
        }
    }
}
