package sigmaforge.modeldsl.check;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import sigmaforge.modeldsl.check.ScenarioChecker.Subject;
import sigmaforge.modeldsl.check.Targets.Use;
import sigmaforge.modeldsl.diagnostics.Findings;
import sigmaforge.modeldsl.diagnostics.Location;
import sigmaforge.modeldsl.diagnostics.Rejection;
import sigmaforge.modeldsl.diagnostics.Spelling;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.model.Scenario;
import sigmaforge.modeldsl.model.Sensor;
import sigmaforge.modeldsl.model.Type;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.modeldsl.syntax.Expression;
import sigmaforge.modeldsl.syntax.Expression.Name;
import sigmaforge.modeldsl.syntax.ModelStatement;

/**
 * Checks when a scenario reads each sensor, and the faults of those readings.
 *
 * @param resolver replaces dt and inputs by their values in the scenario
 */
record Samplings(Targets targets, Scope scope, Subject subject, BiFunction<List<Expr>, Location, List<Expr>> resolver) {
    /** A sensor without a {@code sample} line is read at every tick. */
    List<Scenario.Sampling> of(List<ModelStatement> body, double tick) {
        Context context = targets.context();
        Findings findings = context.findings();
        Map<Integer, ModelStatement.SampleLine> lines = new HashMap<>();
        Map<Integer, Double> periods = new HashMap<>();
        Map<Integer, List<Scenario.Fault>> faults = new HashMap<>();
        for (ModelStatement statement : body) {
            context.spend(0.1 * subject.sensors().size(), statement.at());
            if (statement instanceof ModelStatement.SampleLine line) {
                findings.check(() -> {
                    int sensor = sensorIndex(line.sensor(), subject);
                    ModelStatement.SampleLine earlier = lines.putIfAbsent(sensor, line);
                    if (earlier != null) {
                        context.repeated(line.at(), "a sample line for this sensor", earlier.at());
                    }
                    line.period().ifPresent(period -> periods.put(sensor, period(period, tick)));
                });
            } else if (statement instanceof ModelStatement.FaultLine line) {
                findings.check(() -> {
                    int sensor = sensorIndex(
                            line.target().sensor().orElse(line.target().name()), subject);
                    faults.computeIfAbsent(sensor, s -> new ArrayList<>())
                            .add(fault(line, subject.sensors().get(sensor)));
                });
            }
        }
        List<Scenario.Sampling> samplings = new ArrayList<>();
        for (int i = 0; i < subject.sensors().size(); i++) {
            if (!lines.containsKey(i) || !lines.get(i).never()) {
                samplings.add(new Scenario.Sampling(
                        i, periods.getOrDefault(i, tick), List.copyOf(faults.getOrDefault(i, List.of()))));
            }
        }
        return List.copyOf(samplings);
    }

    static int sensorIndex(Name name, Subject subject) {
        List<String> names = subject.sensors().stream().map(Sensor::name).toList();
        if (names.contains(name.text())) {
            return names.indexOf(name.text());
        }
        throw subject.complete()
                ? new Rejection(
                        name.at(), "there is no sensor '" + name.text() + "'", Spelling.suggest(name.text(), names, ""))
                : Rejection.alreadyReported();
    }

    private double period(Expression given, double tick) {
        double period = targets.seconds(given, scope, "the period");
        if (period < tick * (1 - 1e-9)) {
            throw new Rejection(
                    given.at(),
                    "a sensor cannot be sampled more often than the tick of " + tick + " s",
                    "shorten the tick with the scenario's 'every' line");
        }
        return period;
    }

    private Scenario.Fault fault(ModelStatement.FaultLine line, Sensor sensor) {
        List<Expression> amounts = line.amounts();
        Scenario.Effect effect =
                switch (line.keyword()) {
                    case "outliers" -> new Scenario.Outliers(probability(amounts.get(0)), scale(amounts.get(1)));
                    case "dropouts" -> new Scenario.Dropout(amounts.isEmpty() ? 1 : probability(amounts.get(0)));
                    case "delay" -> new Scenario.Delay(targets.seconds(amounts.get(0), scope, "the delay"));
                    default -> bias(line.target(), sensor, amounts.get(0));
                };
        double from = time(line.from(), 0);
        double to = time(line.to(), Double.POSITIVE_INFINITY);
        if (to <= from) {
            throw new Rejection(line.to().orElseThrow().at(), "the fault must end after it starts");
        }
        return new Scenario.Fault(effect, from, to);
    }

    private Scenario.Effect bias(ModelStatement.Reference target, Sensor sensor, Expression amount) {
        List<String> names = sensor.channels().stream().map(Variable::name).toList();
        Name name = target.name();
        if (target.sensor().isEmpty() && names.size() > 1) {
            throw new Rejection(
                    name.at(), "say which channel is biased", "as in: bias " + sensor.name() + "." + names.get(0));
        }
        int index = target.sensor().isEmpty() ? 0 : names.indexOf(name.text());
        if (index < 0) {
            throw new Rejection(
                    name.at(),
                    "'" + sensor.name() + "' has no channel '" + name.text() + "'",
                    Spelling.suggest(name.text(), names, ""));
        }
        Variable channel = sensor.channels().get(index);
        Type type = channel.type().equals(Type.QUATERNION) ? Type.vector(3) : channel.type();
        List<Expr> error = targets.fit(amount, scope, type, Expected.of(channel), "the bias", Use.SIGNAL);
        return new Scenario.Bias(index, resolver.apply(error, amount.at()));
    }

    private double probability(Expression given) {
        double probability = targets.number(given, scope, Expected.PURE, "a probability");
        if (probability < 0 || probability > 1) {
            throw new Rejection(given.at(), "a probability must be from 0 to 1", "write 5 % as 0.05 or 5 [%]");
        }
        return probability;
    }

    private double scale(Expression given) {
        double scale = targets.number(given, scope, Expected.PURE, "the scale");
        if (scale < 0) {
            throw new Rejection(given.at(), "the scale is negative", "it multiplies the reading's noise");
        }
        return scale;
    }

    private double time(Optional<Expression> given, double otherwise) {
        return given.map(time -> targets.number(time, scope, Expected.SECONDS, "the time"))
                .orElse(otherwise);
    }
}
