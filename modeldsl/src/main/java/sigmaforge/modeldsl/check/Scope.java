package sigmaforge.modeldsl.check;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sigmaforge.modeldsl.diagnostics.Findings;
import sigmaforge.modeldsl.diagnostics.Location;
import sigmaforge.modeldsl.diagnostics.Rejection;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.modeldsl.syntax.Expression.Name;
import sigmaforge.modeldsl.syntax.ModelStatement;
import sigmaforge.modeldsl.values.Value;

/** The names of the file, a block or a helper's body. Values and functions have separate names. */
final class Scope {
    /** What a name stands for; consts and lets have no variable. */
    record Meaning(Value value, Optional<Variable> variable) {
        Meaning(Value value) {
            this(value, Optional.empty());
        }
    }

    /** A declared name. Its meaning is worked out at its first use, so declarations may come in any order. */
    static final class Binding {
        final String kind;
        final Name name;
        boolean used;
        private final Supplier<Meaning> definition;
        private boolean started;
        private boolean finished;
        private Optional<Meaning> meaning = Optional.empty();

        Binding(String kind, Name name, Supplier<Meaning> definition) {
            this.kind = kind;
            this.name = name;
            this.definition = definition;
        }

        Meaning meaning(Name use, Findings findings) {
            if (!started) {
                started = true;
                meaning = findings.attempt(definition);
                finished = true;
            }
            if (!finished) {
                throw new Rejection(use.at(), "'" + name.text() + "' is defined in terms of itself");
            }
            return meaning.orElseThrow(Rejection::alreadyReported);
        }
    }

    /** A {@code fn} line, with the scope that its body sees. */
    static final class HelperBinding {
        final ModelStatement.HelperLine line;
        final Scope scope;
        boolean used;
        boolean active;
        boolean broken;

        HelperBinding(ModelStatement.HelperLine line, Scope scope) {
            this.line = line;
            this.scope = scope;
        }
    }

    final Map<String, Binding> bindings = new LinkedHashMap<>();
    final Map<String, HelperBinding> helpers = new LinkedHashMap<>();

    /** What {@code read} and {@code started} can ask about. These names are not values, and hide none. */
    final Map<String, Binding> channels = new LinkedHashMap<>();

    final Map<String, Binding> sensors = new LinkedHashMap<>();

    /** Names that lines with errors may have declared. A use of one is no new error. */
    final Set<String> doubtful = new HashSet<>();

    /** Advice on names that are not values here, such as a sensor's channels. */
    final Map<String, String> advice = new LinkedHashMap<>();

    private final @Nullable Scope outer;

    Scope(@Nullable Scope outer) {
        this.outer = outer;
    }

    Optional<Binding> binding(String name) {
        return find(scope -> scope.bindings.get(name));
    }

    Optional<HelperBinding> helper(String name) {
        return find(scope -> scope.helpers.get(name));
    }

    Optional<Binding> channel(String name) {
        return find(scope -> scope.channels.get(name));
    }

    Optional<Binding> sensor(String name) {
        return find(scope -> scope.sensors.get(name));
    }

    Optional<String> advice(String name) {
        return find(scope -> scope.advice.get(name));
    }

    boolean isDoubtful(String name) {
        return doubtful.contains(name) || (outer != null && outer.isDoubtful(name));
    }

    List<String> namesOf(String kind) {
        return bindings.values().stream()
                .filter(binding -> binding.kind.equals(kind))
                .map(binding -> binding.name.text())
                .toList();
    }

    /** Binds a name that the modeller does not declare. */
    void provide(String text, Location at, Supplier<Value> value) {
        Binding binding = new Binding("built-in", new Name(at, text), () -> new Meaning(value.get()));
        binding.used = true;
        bindings.put(text, binding);
    }

    /** Some names of this scope and of those around it, innermost first. */
    List<String> names(Function<Scope, Collection<String>> part) {
        List<String> names = new ArrayList<>(part.apply(this));
        if (outer != null) {
            names.addAll(outer.names(part));
        }
        return names;
    }

    private <T> Optional<T> find(Function<Scope, @Nullable T> lookUp) {
        T found = lookUp.apply(this);
        return found != null || outer == null ? Optional.ofNullable(found) : outer.find(lookUp);
    }
}
