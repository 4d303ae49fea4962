package sigmaforge.codegen.recipe;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import sigmaforge.codegen.algorithm.filter.GaussianDesign;
import sigmaforge.codegen.program.Decimals;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.modeldsl.diagnostics.Diagnostic;
import sigmaforge.modeldsl.model.Recipe;

/**
 * A named argument of a method or a modifier. Its values are held as their canonical text.
 *
 * @param numbers the numbers that it may be, if any
 * @param words the words that it may be
 * @param variant the one value of the argument {@code variant} with which this one has a meaning, if there is such
 */
public record Parameter(
        String name,
        String meaning,
        String byDefault,
        Optional<Range> numbers,
        List<String> words,
        Optional<String> variant) {
    /** Stands for a value that the method works out from the dimension. */
    static final String AUTO = "auto";

    static final String VARIANT = "variant";

    // These stand among the words for values that no list could hold.
    static final String ANY_METHOD = "a Gaussian method";
    static final String ANY_NAME = "a name";

    static final Parameter GENERATOR_SEED =
            count("seed", 0, 0, Integer.MAX_VALUE, "starts the filter's random generator");

    /** The numbers from one to another. */
    public record Range(double min, double max, boolean whole) {
        boolean contains(double number) {
            return number >= min && number <= max && (!whole || number == Math.rint(number));
        }

        String text() {
            return (whole ? "a whole number" : "a number") + " from " + Decimals.plain(min) + " to "
                    + Decimals.plain(max);
        }
    }

    static Parameter number(String name, double byDefault, double min, double max, String meaning) {
        return numeric(name, byDefault, new Range(min, max, false), meaning);
    }

    static Parameter count(String name, int byDefault, int min, int max, String meaning) {
        return numeric(name, byDefault, new Range(min, max, true), meaning);
    }

    /** A whole number whose default depends on the dimension. */
    static Parameter autoCount(String name, int min, int max, String meaning) {
        return new Parameter(
                name, meaning, AUTO, Optional.of(new Range(min, max, true)), List.of(AUTO), Optional.empty());
    }

    /** A number whose default follows from another argument. */
    static Parameter autoNumber(String name, double min, double max, String meaning) {
        return new Parameter(
                name, meaning, AUTO, Optional.of(new Range(min, max, false)), List.of(AUTO), Optional.empty());
    }

    /** One of some words, of which the first is the default. */
    static Parameter word(String name, List<String> words, String meaning) {
        return new Parameter(name, meaning, words.get(0), Optional.empty(), words, Optional.empty());
    }

    /** One that takes {@link #ANY_METHOD} or {@link #ANY_NAME}. */
    static Parameter open(String name, String byDefault, String kind, String meaning) {
        return new Parameter(name, meaning, byDefault, Optional.empty(), List.of(kind), Optional.empty());
    }

    static Parameter flag(String name, boolean byDefault, String meaning) {
        return word(name, List.of(String.valueOf(byDefault), String.valueOf(!byDefault)), meaning);
    }

    private static Parameter numeric(String name, double byDefault, Range range, String meaning) {
        return new Parameter(name, meaning, Decimals.plain(byDefault), Optional.of(range), List.of(), Optional.empty());
    }

    /** The same, as an argument of one variant alone. */
    Parameter ofVariant(String word) {
        return new Parameter(name, meaning, byDefault, numbers, words, Optional.of(word));
    }

    /** The valid values, in words. */
    public String values() {
        List<String> choices =
                Stream.concat(numbers.map(Range::text).stream(), words.stream()).toList();
        int last = choices.size() - 1;
        return (last == 0 ? "" : String.join(", ", choices.subList(0, last)) + " or ") + choices.get(last);
    }

    String valueOf(Recipe.Argument argument) {
        if (argument.value() instanceof Recipe.Numeric numeric
                && numbers.filter(range -> range.contains(numeric.number())).isPresent()) {
            return Decimals.plain(numeric.number());
        }
        if (argument.value() instanceof Recipe.Named named && words.contains(ANY_METHOD)) {
            Catalogue.Choice method = Catalogue.resolve(new Recipe(named.term(), List.of()));
            if (method.design() instanceof GaussianDesign) {
                return method.text();
            }
        }
        if (argument.value() instanceof Recipe.Named named
                && named.term().arguments().isEmpty()) {
            if (words.contains(ANY_NAME)) {
                return named.term().name();
            }
            String word = named.term().name().toLowerCase(Locale.ROOT);
            if (words.contains(word)) {
                return word;
            }
        }
        throw new BadInputException(
                Diagnostic.error(argument.at(), "'" + name + "' must be " + values(), "the default is " + byDefault));
    }
}
