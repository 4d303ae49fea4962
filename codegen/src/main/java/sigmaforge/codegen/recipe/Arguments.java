package sigmaforge.codegen.recipe;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import sigmaforge.codegen.algorithm.moments.Transform;
import sigmaforge.codegen.support.Progress;
import sigmaforge.modeldsl.ModelReader;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.modeldsl.diagnostics.Diagnostic;
import sigmaforge.modeldsl.model.Recipe;

/** The checked arguments of one term of a recipe, with the defaults filled in. */
public final class Arguments {
    private final String term;
    private final Progress progress;
    private final Map<String, String> values = new LinkedHashMap<>();

    Arguments(String term, List<Recipe.Argument> written, List<Parameter> parameters, Progress progress) {
        this.term = term;
        this.progress = progress;
        parameters.forEach(parameter -> values.put(parameter.name(), parameter.byDefault()));
        Map<String, Recipe.Argument> given = new HashMap<>();
        for (Recipe.Argument argument : written) {
            Parameter parameter = parameters.stream()
                    .filter(candidate -> candidate.name().equals(argument.name()))
                    .findFirst()
                    .orElseThrow(() -> unknown(argument));
            if (given.put(argument.name(), argument) != null) {
                throw refusal(argument, "'" + argument.name() + "' is given twice", "");
            }
            values.put(argument.name(), parameter.valueOf(argument));
        }
        for (Parameter parameter : parameters) {
            parameter
                    .variant()
                    .filter(variant -> !variant.equals(word(Parameter.VARIANT)))
                    .ifPresent(variant -> leaveOut(parameter.name(), variant, given));
        }
    }

    private void leaveOut(String name, String itsVariant, Map<String, Recipe.Argument> given) {
        Recipe.Argument argument = given.get(name);
        if (argument != null) {
            throw refusal(
                    argument,
                    "variant=" + word(Parameter.VARIANT) + " has no argument '" + name + "'",
                    "write " + term + "(variant=" + itsVariant + ", " + name + "=" + word(name) + ")");
        }
        values.remove(name);
    }

    private BadInputException unknown(Recipe.Argument argument) {
        String help =
                values.isEmpty() ? term + " takes no arguments" : Catalogue.choices(argument.name(), values.keySet());
        return refusal(argument, term + " has no argument '" + argument.name() + "'", help);
    }

    private static BadInputException refusal(Recipe.Argument argument, String message, String help) {
        return new BadInputException(Diagnostic.error(argument.at(), message, help));
    }

    String word(String name) {
        return Objects.requireNonNull(values.get(name));
    }

    Transform method(String name) {
        return Catalogue.resolve(ModelReader.recipe(word(name)), progress)
                .design()
                .method()
                .orElseThrow();
    }

    /** The constant of the same name as the word. */
    <T extends Enum<T>> T constant(String name, Class<T> type) {
        return Enum.valueOf(type, word(name).toUpperCase(Locale.ROOT));
    }

    boolean flag(String name) {
        return Boolean.parseBoolean(word(name));
    }

    double number(String name) {
        return Double.parseDouble(word(name));
    }

    int count(String name) {
        return (int) number(name);
    }

    /** None where the method is to work it out. */
    OptionalInt autoCount(String name) {
        return word(name).equals(Parameter.AUTO) ? OptionalInt.empty() : OptionalInt.of(count(name));
    }

    OptionalDouble autoNumber(String name) {
        return word(name).equals(Parameter.AUTO) ? OptionalDouble.empty() : OptionalDouble.of(number(name));
    }

    /** Who watches, if the method takes long to prepare. */
    Progress progress() {
        return progress;
    }

    /** The term with every argument written out. Fingerprints depend on this text. */
    String text() {
        return values.isEmpty()
                ? term
                : values.entrySet().stream()
                        .map(value -> value.getKey() + "=" + value.getValue())
                        .collect(Collectors.joining(", ", term + "(", ")"));
    }
}
