package sigmaforge.modeldsl.syntax;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import sigmaforge.modeldsl.diagnostics.Location;
import sigmaforge.modeldsl.model.Recipe;
import sigmaforge.modeldsl.syntax.Expression.Name;
import sigmaforge.modeldsl.syntax.Expression.UnitText;

/** A statement as written, in a place where it may stand. */
public sealed interface ModelStatement {
    /** The place of its first word. */
    Location at();

    /** The statements of one kind, in order. */
    static <T extends ModelStatement> List<T> select(List<ModelStatement> statements, Class<T> kind) {
        return statements.stream().filter(kind::isInstance).map(kind::cast).toList();
    }

    /** The declarations of one kind, in order. */
    static List<Declaration> select(List<ModelStatement> statements, Kind kind) {
        return select(statements, Declaration.class).stream()
                .filter(declaration -> declaration.kind() == kind)
                .toList();
    }

    /** Whether a line could not be read, and so may be the one that seems to be missing. */
    static boolean anyBroken(List<ModelStatement> statements) {
        return statements.stream().anyMatch(Broken.class::isInstance);
    }

    /** The {@code model} line. */
    record Title(Location at, Name name, String comment) implements ModelStatement {}

    /** The keyword of a {@link Declaration}; a channel has none. */
    enum Kind {
        CONST,
        PARAM,
        INPUT,
        STATE,
        NOISE,
        LET,
        NEXT,
        DER,
        TRUTH,
        SET,
        CHANNEL;

        public String word() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** A line that declares a name or gives it a value. Which parts each kind may have is checked later. */
    record Declaration(
            Location at,
            Kind kind,
            Reference reference,
            Optional<TypeName> type,
            Optional<UnitText> unit,
            Optional<Expression> value,
            Optional<Bounds> bounds,
            Optional<SpreadClause> spread,
            Optional<DistributionClause> distribution,
            List<Qualifier> qualifiers,
            String comment)
            implements ModelStatement {
        public Name name() {
            return reference.name();
        }

        public Optional<Qualifier> qualifier(String word) {
            return qualifiers.stream()
                    .filter(given -> given.word().text().equals(word))
                    .findFirst();
        }
    }

    /** One of {@code averaged}, {@code accumulated} and {@code known}, or {@code stale after} with its time. */
    record Qualifier(Name word, Optional<Expression> after) {}

    /** A name, perhaps with the sensor that it belongs to: {@code laser.range}. */
    record Reference(Optional<Name> sensor, Name name) {}

    /** A type with its sizes. */
    record TypeName(Name name, List<Expression> sizes) {}

    /** A param's {@code in low .. high}. */
    record Bounds(Location at, Optional<Expression> low, Optional<Expression> high) {}

    /** One of {@code sd}, {@code var}, {@code cov} and {@code psd}, with its value. */
    record SpreadClause(Name word, Expression value) {}

    /** What follows a {@code ~}. */
    record DistributionClause(Name name, List<DistributionArgument> parameters) {}

    /**
     * An argument of a distribution.
     *
     * @param part in a mixture, the distribution of which the value is the weight
     */
    record DistributionArgument(Optional<Name> label, Expression value, Optional<DistributionClause> part) {}

    /** A {@code fn} line. */
    record HelperLine(Location at, Name name, List<Name> parameters, Expression body, String comment)
            implements ModelStatement {}

    /** The {@code prior} line. */
    record Prior(Location at, SpreadClause spread) implements ModelStatement {}

    /** The {@code filter} line. */
    record Filter(Location at, Recipe recipe) implements ModelStatement {}

    /** What follows the word {@code flow}. */
    record FlowClause(Optional<Expression> substep, Optional<Expression> longest) {}

    /** The {@code step} block, or the {@code flow} in its place. */
    record StepBlock(
            Location at,
            Optional<Expression> period,
            Optional<FlowClause> flow,
            Optional<Recipe> using,
            String comment,
            List<ModelStatement> body)
            implements ModelStatement {}

    /** A {@code sensor} block. */
    record SensorBlock(Location at, Name name, Optional<Recipe> using, String comment, List<ModelStatement> body)
            implements ModelStatement {}

    /** A {@code scenario} block. */
    record ScenarioBlock(Location at, Name name, List<ModelStatement> body) implements ModelStatement {}

    /** A sensor's {@code gate} line. */
    record GateLine(Location at, Expression probability, Optional<Expression> recoverAfter) implements ModelStatement {}

    /** A sensor's {@code late} line. */
    record LateLine(Location at, Expression limit, Optional<Expression> history) implements ModelStatement {}

    /** A sensor's {@code when} line. */
    record WhenLine(Location at, Expression condition) implements ModelStatement {}

    /** A scenario's {@code duration} line. */
    record Duration(Location at, Expression seconds) implements ModelStatement {}

    /** A scenario's {@code every} line. */
    record Tick(Location at, Expression seconds) implements ModelStatement {}

    /** A scenario's {@code sample} line. */
    record SampleLine(Location at, Name sensor, Optional<Expression> period, boolean never) implements ModelStatement {}

    /** A scenario's {@code lost when} line. */
    record Lost(Location at, Expression condition) implements ModelStatement {}

    /**
     * A scenario's {@code outliers}, {@code dropouts}, {@code delay} or {@code bias} line.
     *
     * @param amounts the expressions before the time window
     */
    record FaultLine(
            Location at,
            String keyword,
            Reference target,
            List<Expression> amounts,
            Optional<Expression> from,
            Optional<Expression> to)
            implements ModelStatement {}

    /** A line whose error has been reported, with the names that it may have meant to declare. */
    record Broken(Location at, String keyword, List<String> names) implements ModelStatement {}
}
