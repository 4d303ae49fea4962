package sigmaforge.testing;

/**
 * How thorough this run is. {@code mvn verify} runs the quick tier. {@code -Plong} adds the tests that are tagged
 * "long", and gives the others their full sizes.
 */
public final class Tier {
    private Tier() {}

    public static boolean isLong() {
        return Boolean.getBoolean("sigmaforge.long");
    }

    public static <T> T quickOrLong(T inQuickTier, T inLongTier) {
        return isLong() ? inLongTier : inQuickTier;
    }
}
