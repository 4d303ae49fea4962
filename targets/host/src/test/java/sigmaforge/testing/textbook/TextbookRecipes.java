package sigmaforge.testing.textbook;

import java.util.List;
import org.hipparchus.linear.ArrayRealVector;
import sigmaforge.codegen.algorithm.rule.Nominal;
import sigmaforge.codegen.recipe.Catalogue;
import sigmaforge.modeldsl.ModelReader;
import sigmaforge.modeldsl.model.Recipe;

/** What each name in a recipe means to the textbook filter. A new modifier is one line here, and a new rule needs none. */
final class TextbookRecipes {
    private TextbookRecipes() {}

    static TextbookTransform method(Recipe.Term term, Nominal block) {
        return switch (term.name()) {
            case "kf", "ekf" -> TextbookTransform::linearised;
            case "ukf" ->
                TextbookTransform.sampled(TextbookRule.unscented(
                        number(term, "alpha", 1), number(term, "beta", 2), number(term, "kappa", 0)));
            case "ckf" -> TextbookTransform.sampled(TextbookRule.cubature());
            case "cqkf" -> TextbookTransform.sampled(TextbookRule.cubatureQuadrature((int) number(term, "order", 2)));
            case "ekf2" -> taylor(2, block);
            case "gif" -> taylor((int) number(term, "order", 3), block);
            case "cdkf" -> OtherTransforms.centralDifferences();
            case "nskf" ->
                OtherTransforms.aligned(number(term, "m", 0.8), number(term, "b", 1), number(term, "floor", 0.01));
            default -> TextbookTransform.sampled(fromCatalogue(term, block));
        };
    }

    private static TextbookTransform taylor(int order, Nominal block) {
        return OtherTransforms.taylor(
                order,
                fromCatalogue(
                        ModelReader.recipe("ghf(order=" + (order + 1) + ")").method(), block));
    }

    /** The product's own points, which other tests hold to their moments and to the printed tables. */
    private static TextbookRule fromCatalogue(Recipe.Term term, Nominal block) {
        var method = Catalogue.resolve(new Recipe(term, List.of()))
                .design()
                .method()
                .orElseThrow()
                .adaptedTo(block);
        return n -> method.points(n).orElseThrow().points().stream()
                .map(point -> new TextbookRule.Point(
                        new ArrayRealVector(point.at().toArray(Double[]::new)),
                        point.weight(),
                        point.covarianceWeight()))
                .toList();
    }

    static TextbookModifier modifier(Recipe.Term term) {
        return switch (term.name()) {
            case "sqrt" -> TextbookModifier.NONE;
            case "augmented" -> TextbookModifier.AUGMENTED;
            case "risk" -> TextbookModifier.risk(number(term, "mu", 0));
            default -> throw new IllegalArgumentException("the textbook has no modifier " + term.name());
        };
    }

    private static double number(Recipe.Term term, String name, double byDefault) {
        return term.arguments().stream()
                .filter(argument -> argument.name().equals(name))
                .mapToDouble(argument -> ((Recipe.Numeric) argument.value()).number())
                .findFirst()
                .orElse(byDefault);
    }
}
