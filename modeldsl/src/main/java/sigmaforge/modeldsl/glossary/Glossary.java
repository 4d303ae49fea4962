package sigmaforge.modeldsl.glossary;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import sigmaforge.modeldsl.diagnostics.Location;
import sigmaforge.modeldsl.syntax.Expression.Name;
import sigmaforge.modeldsl.syntax.ModelStatement;
import sigmaforge.modeldsl.syntax.ModelStatement.Declaration;
import sigmaforge.modeldsl.syntax.ModelStatement.Kind;
import sigmaforge.modeldsl.syntax.ModelText;
import sigmaforge.modeldsl.syntax.TextRange;
import sigmaforge.modeldsl.values.Functions;

/** The names of a model by their places. Lines and columns count as in a {@link Location}. */
public final class Glossary {
    /** A name in the text, and what it stands for. */
    public record Mention(Location at, NameInfo term) {}

    private static final Set<Kind> ASSIGNING = Set.of(Kind.NEXT, Kind.DER, Kind.TRUTH, Kind.SET);
    private static final Set<String> USABLE = Set.of("const", "param", "input", "state", "noise", "let", "fn");
    private static final List<NameInfo> BUILT_IN = List.of(
            builtIn("t", "scalar", "[s]", "The time since the prior."),
            builtIn("dt", "scalar", "[s]", "The length of the step."),
            builtIn("pi", "scalar", "", ""),
            builtIn("read", "(channel)", "", "The value that was read, for a sensor's 'when' line."),
            builtIn("started", "(sensor)", "", "Whether a reading of the sensor has been fused, for a 'when' line."),
            builtIn("stale", "(input)", "", "Whether the input's last sample is older than its 'stale after'."));

    private final ModelText text;
    private final Notes notes;
    private final Map<Name, NameInfo> declared = new LinkedHashMap<>();
    private final List<Mention> mentions = new ArrayList<>();

    /** The top level's values by {@code name}, sensors by {@code sensor.}, and their members by {@code sensor.name}. */
    private final Map<String, NameInfo> paths = new LinkedHashMap<>();

    public Glossary(ModelText text, Notes notes) {
        this.text = text;
        this.notes = notes;
        text.statements().forEach(statement -> declare(statement, Optional.of("")));
        declared.forEach((name, term) -> mention(name, Optional.of(term)));
        notes.declarations.forEach((use, declaration) -> mention(
                use,
                Optional.ofNullable(declared.get(declaration))
                        .or(() -> BUILT_IN.stream()
                                .filter(term -> term.name().equals(declaration.text()))
                                .findFirst())));
        text.statements().stream().flatMap(block -> body(block).stream()).forEach(this::mentionTarget);
    }

    /** The name that the cursor is in or just after. */
    public Optional<Mention> at(int line, int column) {
        return mentions.stream()
                .filter(mention -> mention.at().line() == line
                        && mention.at().column() <= column
                        && column <= mention.at().column() + mention.at().length())
                .findFirst();
    }

    /** The words that may start a statement here. */
    public List<String> keywordsAt(int line, int column) {
        return regionAt(line, column).map(TextRange::keywords).orElse(TextRange.TOP_LEVEL_KEYWORDS);
    }

    /** The values and functions that an expression may use here. */
    public List<NameInfo> visibleAt(int line, int column) {
        Map<Optional<TextRange>, List<NameInfo>> byRegion = new HashMap<>();
        declared.forEach((name, term) -> {
            if (USABLE.contains(term.kind())) {
                byRegion.computeIfAbsent(regionAt(name.at().line(), name.at().column()), region -> new ArrayList<>())
                        .add(term);
            }
        });
        Stream<NameInfo> own = Stream.of(regionAt(line, column), Optional.<TextRange>empty())
                .flatMap(region -> byRegion.getOrDefault(region, List.of()).stream());
        Stream<NameInfo> functions = Functions.names().stream()
                .map(name -> builtIn(name, Functions.form(name).substring(name.length()), "", ""));
        // The nearest of a name hides the others. Values and functions have separate names.
        Map<String, NameInfo> visible = new LinkedHashMap<>();
        Stream.concat(own, Stream.concat(BUILT_IN.stream(), functions))
                .forEach(term -> visible.putIfAbsent(term.name() + (term.isFunction() ? "()" : ""), term));
        return List.copyOf(visible.values());
    }

    /** The channels of the sensor that this place is in. */
    public List<NameInfo> channelsAt(int line, int column) {
        return declared.entrySet().stream()
                .filter(entry -> entry.getValue().kind().equals(Kind.CHANNEL.word()))
                .filter(entry -> regionAt(
                                entry.getKey().at().line(), entry.getKey().at().column())
                        .equals(regionAt(line, column)))
                .map(Map.Entry::getValue)
                .toList();
    }

    /** The model's sensors, which a scenario's lines name. */
    public List<NameInfo> sensors() {
        return declared.values().stream()
                .filter(term -> term.kind().equals("sensor"))
                .toList();
    }

    private Optional<TextRange> regionAt(int line, int column) {
        return text.regions().stream()
                .filter(region -> region.contains(line, column))
                .findFirst();
    }

    /** The prefix is that of the statement's path, if other blocks can refer to it. */
    private void declare(ModelStatement statement, Optional<String> prefix) {
        if (statement instanceof Declaration line && !ASSIGNING.contains(line.kind())) {
            // Outside the top level and the sensors, an input line gives a value and declares nothing.
            if (line.kind() != Kind.INPUT || prefix.isPresent()) {
                Name name = line.name();
                String unit = line.unit().map(given -> "[" + given.text() + "]").orElseGet(() -> notes.unitOf(name));
                NameInfo term = define(line.kind().word(), name, notes.typeOf(name), unit, line.comment());
                prefix.ifPresent(owner -> paths.putIfAbsent(owner + name.text(), term));
            }
        } else if (statement instanceof ModelStatement.HelperLine line) {
            String arguments = line.parameters().stream().map(Name::text).collect(Collectors.joining(", ", "(", ")"));
            define("fn", line.name(), arguments, "", line.comment());
            line.parameters().forEach(parameter -> define("argument", parameter, "", "", ""));
        } else if (statement instanceof ModelStatement.Title line) {
            define("model", line.name(), "", "", line.comment());
        } else if (statement instanceof ModelStatement.SensorBlock sensor) {
            String path = sensor.name().text() + ".";
            paths.putIfAbsent(path, define("sensor", sensor.name(), "", "", sensor.comment()));
            sensor.body().forEach(line -> declare(line, Optional.of(path)));
        } else {
            body(statement).forEach(line -> declare(line, Optional.empty()));
        }
    }

    private NameInfo define(String kind, Name name, String type, String unit, String comment) {
        NameInfo term = new NameInfo(kind, name.text(), type, unit, comment, Optional.of(name.at()));
        declared.put(name, term);
        return term;
    }

    /** What a line is about stands in no expression, so the checker has taken no note of it. */
    private void mentionTarget(ModelStatement statement) {
        if (statement instanceof Declaration line && !declared.containsKey(line.name())) {
            Name name = line.name();
            line.reference()
                    .sensor()
                    .ifPresentOrElse(
                            sensor -> mentionMember(sensor, name),
                            () -> mention(name, find(name.text()).or(() -> sensorInput(name.text()))));
        } else if (statement instanceof ModelStatement.SampleLine line) {
            mentionSensor(line.sensor());
        } else if (statement instanceof ModelStatement.FaultLine line) {
            Name name = line.target().name();
            line.target().sensor().ifPresentOrElse(sensor -> mentionMember(sensor, name), () -> mentionSensor(name));
        }
    }

    private void mentionSensor(Name sensor) {
        mention(sensor, find(sensor.text() + "."));
    }

    private void mentionMember(Name sensor, Name member) {
        mentionSensor(sensor);
        mention(member, find(sensor.text() + "." + member.text()));
    }

    private Optional<NameInfo> find(String path) {
        return Optional.ofNullable(paths.get(path));
    }

    private Optional<NameInfo> sensorInput(String name) {
        return paths.values().stream()
                .filter(term -> term.kind().equals("input") && term.name().equals(name))
                .findFirst();
    }

    private void mention(Name name, Optional<NameInfo> term) {
        if (name.at().length() > 0) {
            term.ifPresent(found -> mentions.add(new Mention(name.at(), found)));
        }
    }

    private static List<ModelStatement> body(ModelStatement statement) {
        if (statement instanceof ModelStatement.StepBlock step) {
            return step.body();
        }
        return statement instanceof ModelStatement.ScenarioBlock scenario ? scenario.body() : List.of();
    }

    private static NameInfo builtIn(String name, String type, String unit, String comment) {
        return new NameInfo("built-in", name, type, unit, comment, Optional.empty());
    }
}
