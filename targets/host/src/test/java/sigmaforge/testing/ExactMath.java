package sigmaforge.testing;

import java.util.Set;

/** The part of Java's mathematics that on-board code may use: results that the specification fixes to the bit. */
public final class ExactMath {
    private static final Set<String> EXACT = Set.of(
            "sqrt",
            "abs",
            "floor",
            "ceil",
            "rint",
            "round",
            "min",
            "max",
            "signum",
            "copySign",
            "ulp",
            "nextUp",
            "nextDown",
            "floorMod",
            "floorDiv");

    private ExactMath() {}

    /** Whether a member is allowed. Any member of a class other than Math and StrictMath is. */
    public static boolean allows(String owner, String member) {
        return !owner.equals(StrictMath.class.getName())
                && (!owner.equals(Math.class.getName()) || EXACT.contains(member));
    }
}
