package sigmaforge.modeldsl.check;

import java.util.List;
import sigmaforge.modeldsl.diagnostics.Rejection;
import sigmaforge.modeldsl.diagnostics.Spelling;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.syntax.Expression;
import sigmaforge.modeldsl.syntax.Expression.Name;
import sigmaforge.modeldsl.syntax.Expression.Suffixed;
import sigmaforge.modeldsl.values.Value;

/** The functions that ask the running filter about something that the model declares, and compute nothing. */
record Queries(Context context, Expressions expressions) {
    static final List<String> NAMES = List.of("read", "stale", "started");

    Value value(Expression.Call call, Scope scope) {
        return switch (call.function().text()) {
            case "read" -> read(only(call, "a channel"), scope);
            case "stale" -> stale(only(call, "an input"), scope);
            default -> started(only(call, "a sensor"), scope);
        };
    }

    private static Expression only(Expression.Call call, String what) {
        if (call.arguments().size() != 1) {
            throw new Rejection(
                    call.at(),
                    call.function().text() + " takes 1 argument, but has "
                            + call.arguments().size(),
                    "give it the name of " + what);
        }
        return call.arguments().get(0);
    }

    private Value read(Expression channel, Scope scope) {
        if (!(channel instanceof Name name)) {
            throw new Rejection(
                    channel.at(),
                    "read() takes the name of a channel",
                    channel instanceof Suffixed ? "for one component, write: read(name)[0]" : "");
        }
        List<String> channels = scope.names(s -> s.channels.keySet());
        Scope.Binding binding = scope.channel(name.text())
                .orElseThrow(() -> channels.isEmpty() && !scope.isDoubtful(name.text())
                        ? new Rejection(
                                name.at(),
                                "there is no reading here",
                                "read() belongs in the 'when' line of the sensor that has the channel")
                        : missing("this sensor has no channel", name, channels, scope));
        context.notes().use(name, binding.name);
        return binding.meaning(name, context.findings()).value();
    }

    /** It goes by the argument's value, so that a helper can ask about an input that it is given. */
    private Value stale(Expression input, Scope scope) {
        List<Expr> given = expressions.value(input, scope).exprs();
        return isSet(context.symbols()
                .staleFlag(given)
                .orElseThrow(() -> new Rejection(
                        input.at(),
                        "stale() takes the name of an input that can go stale",
                        "declare one at the top level, as in: input throttle stale after 0.5 [s]")));
    }

    private Value started(Expression sensor, Scope scope) {
        if (!(sensor instanceof Name name)) {
            throw new Rejection(sensor.at(), "started() takes the name of a sensor");
        }
        Scope.Binding binding = scope.sensor(name.text())
                .orElseThrow(() -> missing("there is no sensor", name, scope.names(s -> s.sensors.keySet()), scope));
        context.notes().use(name, binding.name);
        return isSet(binding.meaning(name, context.findings()).value().exprs().get(0));
    }

    private static Rejection missing(String message, Name name, List<String> known, Scope scope) {
        String some = known.isEmpty()
                ? ""
                : "choose from: " + String.join(", ", known.subList(0, Math.min(20, known.size())));
        return scope.isDoubtful(name.text())
                ? Rejection.alreadyReported()
                : new Rejection(
                        name.at(), message + " '" + name.text() + "'", Spelling.suggest(name.text(), known, some));
    }

    private static Value isSet(Expr flag) {
        return Value.condition(flag.greaterThan(0));
    }
}
