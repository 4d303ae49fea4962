package sigmaforge.codegen.recipe;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sigmaforge.codegen.algorithm.moments.Transform;
import sigmaforge.codegen.algorithm.rule.Profile;

/** What there is to say of a method with its default arguments, in a few words each. */
public record Listing(String name, String points, String degree, String weights, String dimensions, String paper) {
    /** By this dimension, every rule has settled to its degree and to the signs of its weights. */
    private static final int SETTLED = 10;

    public static Listing of(Entry<Transform> entry) {
        Transform method = entry.byDefault();
        Profile profile = method.profile();
        List<Integer> dimensions = IntStream.rangeClosed(1, Profile.MAX_DIMENSION)
                .filter(profile::allows)
                .boxed()
                .toList();
        int first = dimensions.get(0);
        int last = dimensions.get(dimensions.size() - 1);
        return new Listing(
                entry.name(),
                profile.count(),
                degree(profile, first, Math.min(last, SETTLED)),
                weights(method, first, Math.min(last, SETTLED)),
                first + (last == Profile.MAX_DIMENSION ? " or more" : " to " + last),
                entry.paper());
    }

    private static String degree(Profile profile, int first, int last) {
        int settled = profile.degree().applyAsInt(last);
        String exceptions = IntStream.range(first, last)
                .filter(n -> profile.degree().applyAsInt(n) != settled)
                .mapToObj(n -> profile.degree().applyAsInt(n) + " at n = " + n)
                .collect(Collectors.joining(", "));
        return settled + (exceptions.isEmpty() ? "" : " (" + exceptions + ")");
    }

    private static String weights(Transform method, int first, int last) {
        if (!method.profile().hasPoints()) {
            return "none";
        }
        if (method.profile().alwaysPositive()) {
            return "positive";
        }
        return IntStream.rangeClosed(first, last)
                .filter(n -> method.points(n).orElseThrow().hasNegativeWeights())
                .mapToObj(n -> "negative from n = " + n)
                .findFirst()
                .orElse("positive");
    }
}
