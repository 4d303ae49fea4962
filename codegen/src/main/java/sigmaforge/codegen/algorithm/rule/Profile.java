package sigmaforge.codegen.algorithm.rule;

import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;

/**
 * What is known of a method before any point is made. Help texts, refusals and catalogue-wide tests follow from it.
 *
 * @param count the number of points, as a formula in the dimension n
 * @param size the same as a function; there are fewer where points coincide or have no weight
 * @param degree the highest degree up to which the mean of every polynomial is exact
 * @param alwaysPositive whether covariances are sums of squares in every dimension
 * @param note what else a reader of the points must know, or nothing
 */
public record Profile(
        String count,
        IntToDoubleFunction size,
        IntUnaryOperator degree,
        boolean alwaysPositive,
        int minDimension,
        int maxDimension,
        String note) {
    public static final int MAX_POINTS = 100_000;

    /** The most states, and as many noises again. */
    public static final int MAX_DIMENSION = 512;

    /** The most points times dimensions. */
    private static final int MAX_COORDINATES = 2_000_000;

    /** A rule of degree 3 in any dimension, whose weights may be negative. */
    public static Profile of(String count, IntToDoubleFunction size) {
        return new Profile(count, size, n -> 3, false, 1, Integer.MAX_VALUE, "");
    }

    /** A method that works from derivatives. */
    public static Profile withoutPoints(int degree) {
        return of("none", n -> 0).degree(degree).positive();
    }

    public Profile degree(int inAnyDimension) {
        return degree(n -> inAnyDimension);
    }

    public Profile degree(IntUnaryOperator byDimension) {
        return new Profile(count, size, byDimension, alwaysPositive, minDimension, maxDimension, note);
    }

    public Profile positive() {
        return new Profile(count, size, degree, true, minDimension, maxDimension, note);
    }

    public Profile dimensions(int min, int max) {
        return new Profile(count, size, degree, alwaysPositive, min, max, note);
    }

    public Profile noting(String text) {
        return new Profile(count, size, degree, alwaysPositive, minDimension, maxDimension, text);
    }

    public boolean hasPoints() {
        return size.applyAsDouble(minDimension) > 0;
    }

    /** Whether the method exists in this many dimensions, and is within the limits there. */
    public boolean allows(int dimension) {
        return exists(dimension) && size.applyAsDouble(dimension) <= maxPoints(dimension);
    }

    /** The limit on the number of points. */
    private static int maxPoints(int dimension) {
        return Math.min(MAX_POINTS, MAX_COORDINATES / dimension);
    }

    /** Refuses a dimension that is not {@linkplain #allows allowed}. */
    public void require(int dimension) {
        if (!exists(dimension)) {
            String range = maxDimension == Integer.MAX_VALUE
                    ? minDimension + " or more"
                    : minDimension + " to " + maxDimension;
            throw new UnsuitableException(
                    "this rule exists in " + range + " dimensions, not in " + dimension,
                    "the dimension counts the states and any noise that is appended to them; "
                            + "ckf5 and cqkf exist in every dimension");
        }
        if (!allows(dimension)) {
            double points = size.applyAsDouble(dimension);
            throw new UnsuitableException(
                    String.format(
                            Locale.ROOT,
                            "in %d dimensions this rule has %s points, which is past the limit of %,d",
                            dimension,
                            points < 1e15 ? String.format(Locale.ROOT, "%,.0f", points) : "more than 10^15",
                            maxPoints(dimension)),
                    "use a rule that grows more slowly: sghf or ckf5 (about 2n^2 points), s2kf (10n + 1) or cqkf (4n)");
        }
    }

    private boolean exists(int dimension) {
        return dimension >= minDimension && dimension <= maxDimension;
    }
}
