package sigmaforge.modeldsl.check;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import sigmaforge.modeldsl.diagnostics.Rejection;
import sigmaforge.modeldsl.diagnostics.Spelling;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.modeldsl.syntax.Expression.Name;
import sigmaforge.modeldsl.syntax.ModelStatement.Kind;
import sigmaforge.modeldsl.values.Functions;

/** The errors for names that mean nothing where they stand. Each is reported once in a scope. */
final class UnknownNames {
    private static final Map<String, String> VALUES = Map.of(
            "π", "write pi",
            "time", "the time is t",
            "Δt", "the step's length is dt",
            "e", "declare it, or write exp(1)",
            "inf", "values are finite; leave out a bound to have none, as in: in 0 ..");

    private static final Map<String, String> FUNCTIONS = Map.ofEntries(
            Map.entry("ln", "write log(x)"),
            Map.entry("log10", "write log(x) / log(10)"),
            Map.entry("pow", "write x^y"),
            Map.entry("arctan", "write atan(x)"),
            Map.entry("arctan2", "write atan2(y, x)"),
            Map.entry("arcsin", "write asin(x)"),
            Map.entry("arccos", "write acos(x)"),
            Map.entry("eye", "write identity(n)"),
            Map.entry("ceil", "write -floor(-x)"),
            Map.entry("round", "write floor(x + 0.5)"),
            Map.entry("normalize", "write v / norm(v)"),
            Map.entry("conj", "write conjugate(q)"));

    private UnknownNames() {}

    static Rejection value(Name name, Scope scope, Context context) {
        String text = name.text();
        if (scope.isDoubtful(text)) {
            return Rejection.alreadyReported();
        }
        scope.doubtful.add(text);
        List<String> known = scope.names(s -> s.bindings.keySet());
        known.removeIf(candidate -> candidate.startsWith(Expressions.ERROR_OF));
        boolean function =
                scope.helper(text).isPresent() || Functions.names().contains(text) || Queries.NAMES.contains(text);
        String otherwise = function ? "to call the function, write " + text + "(...)" : VALUES.getOrDefault(text, "");
        String help = scope.advice(text)
                .or(() -> elsewhere(text, context))
                .orElseGet(() -> Spelling.suggest(text, known, otherwise));
        return new Rejection(name.at(), "unknown name '" + text + "'", help);
    }

    static Rejection function(Name name, Scope scope, Context context) {
        String text = name.text();
        if (scope.isDoubtful(text)) {
            return Rejection.alreadyReported();
        }
        context.spend(100, name.at());
        if (scope.binding(text).isPresent()) {
            return new Rejection(
                    name.at(), "'" + text + "' is not a function", "multiply with '*', or index with " + text + "[0]");
        }
        scope.doubtful.add(text);
        List<String> known = scope.names(s -> s.helpers.keySet());
        known.addAll(Functions.names());
        known.addAll(Queries.NAMES);
        String help = FUNCTIONS.containsKey(text)
                ? FUNCTIONS.get(text)
                : Spelling.suggest(text, known, "define a helper with: fn " + text + "(a) = ...");
        return new Rejection(name.at(), "unknown function '" + text + "'", help);
    }

    /** The variable that a line such as {@code next x} is about, which must be of this kind. */
    static Variable variable(Name name, Kind kind, Scope scope, Context context) {
        Optional<Scope.Binding> binding = scope.binding(name.text());
        if (binding.isPresent() && binding.get().kind.equals(kind.word())) {
            return binding.get().meaning(name, context.findings()).variable().orElseThrow();
        }
        if (scope.isDoubtful(name.text())) {
            throw Rejection.alreadyReported();
        }
        List<String> known = scope.names(s -> s.namesOf(kind.word()));
        throw new Rejection(
                name.at(),
                "there is no " + kind.word() + " '" + name.text() + "'",
                binding.map(other -> "'" + name.text() + "' is declared with '" + other.kind + "'")
                        .orElseGet(() -> Spelling.suggest(name.text(), known, "")));
    }

    private static Optional<String> elsewhere(String name, Context context) {
        return context.scopes().stream()
                .flatMap(scope -> Optional.ofNullable(scope.bindings.get(name)).stream())
                .findFirst()
                .map(binding -> "the " + binding.kind + " of that name, on line "
                        + binding.name.at().line() + ", is known only in its own block");
    }
}
