package sigmaforge.modeldsl.check;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoublePredicate;
import sigmaforge.modeldsl.check.Spreads.Site;
import sigmaforge.modeldsl.check.Targets.Use;
import sigmaforge.modeldsl.diagnostics.Location;
import sigmaforge.modeldsl.diagnostics.Rejection;
import sigmaforge.modeldsl.diagnostics.Spelling;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.model.Distribution;
import sigmaforge.modeldsl.model.Spread;
import sigmaforge.modeldsl.model.Type;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.modeldsl.syntax.Expression;
import sigmaforge.modeldsl.syntax.Expression.Name;
import sigmaforge.modeldsl.syntax.ModelStatement.DistributionArgument;
import sigmaforge.modeldsl.syntax.ModelStatement.DistributionClause;
import sigmaforge.modeldsl.syntax.ModelStatement.SpreadClause;
import sigmaforge.modeldsl.units.SiUnit;

/** Checks what follows a {@code ~}, for the noise, state or channel that it describes. */
record Distributions(Targets targets, Spreads spreads, Scope scope, Variable target) {
    /**
     * How a distribution is written.
     *
     * @param positional how many of the first arguments may go without their names
     */
    private record Signature(String name, List<String> arguments, int positional, String example) {
        String help() {
            return "it looks like: " + example;
        }
    }

    private static final List<String> SPREADS = List.of("sd", "var", "cov");
    private static final List<Signature> SIGNATURES = List.of(
            new Signature("normal", List.of("mean", "sd", "var", "cov"), 2, "normal(mean=x, sd=0.1)"),
            new Signature("student", List.of("dof", "mean", "scale"), 3, "student(dof=3, mean=x, scale=0.1)"),
            new Signature("uniform", List.of("low", "high"), 2, "uniform(-2, 2)"),
            new Signature("poisson", List.of("rate"), 1, "poisson(0.1 * exp(x))"),
            new Signature("bernoulli", List.of("p"), 1, "bernoulli(1 / (1 + exp(-x)))"),
            new Signature(
                    "categorical", List.of("p", "given"), 1, "categorical([0.2, 0.8]) or categorical(T, given=mode)"),
            new Signature("mixture", List.of(), 0, "mixture(0.9: normal(x, sd=0.1), 0.1: uniform(-2, 2))"));

    /** The arguments of one distribution, by name. */
    private record NamedArguments(Name distribution, Signature signature, Map<String, Expression> values) {
        Expression required(String name) {
            return optional(name)
                    .orElseThrow(() -> new Rejection(
                            distribution.at(), signature.name() + " needs '" + name + "'", signature.help()));
        }

        Optional<Expression> optional(String name) {
            return Optional.ofNullable(values.get(name));
        }
    }

    Distribution of(DistributionClause clause) {
        Name name = clause.name();
        if (target.type().kind() == Type.Kind.QUATERNION) {
            throw new Rejection(
                    name.at(),
                    "a quaternion cannot have a distribution",
                    "give one to a noise w : vector(3), and turn by q * rotation(w)");
        }
        Signature signature = signature(name);
        int size = target.type().size();
        targets.context().spend(size * (1.0 + size), name.at());
        if (signature.name().equals("mixture")) {
            return mixture(clause, signature);
        }
        NamedArguments arguments = arguments(clause, signature);
        return switch (signature.name()) {
            case "normal" -> normal(arguments);
            case "student" -> student(arguments);
            case "uniform" -> uniform(arguments);
            case "poisson" -> poisson(arguments);
            case "categorical" ->
                new Categories(targets, scope, target).of(arguments.required("p"), arguments.optional("given"));
            case "bernoulli" -> bernoulli(arguments);
            default -> throw new IllegalStateException("no case for " + signature.name());
        };
    }

    private static Signature signature(Name name) {
        List<String> names = SIGNATURES.stream().map(Signature::name).toList();
        if (!names.contains(name.text())) {
            throw new Rejection(
                    name.at(),
                    "unknown distribution '" + name.text() + "'",
                    Spelling.suggest(name.text(), names, "the distributions are " + String.join(", ", names)));
        }
        return SIGNATURES.get(names.indexOf(name.text()));
    }

    private static NamedArguments arguments(DistributionClause clause, Signature signature) {
        Map<String, Expression> values = new HashMap<>();
        for (DistributionArgument parameter : clause.parameters()) {
            Location at =
                    parameter.label().map(Name::at).orElse(parameter.value().at());
            if (parameter.part().isPresent()) {
                throw new Rejection(at, "only a mixture has weighted parts", signature.help());
            }
            if (parameter.label().isEmpty() && values.size() >= signature.positional()) {
                throw new Rejection(at, "too many arguments for " + signature.name(), signature.help());
            }
            String name = parameter
                    .label()
                    .map(Name::text)
                    .orElseGet(() -> signature.arguments().get(values.size()));
            if (!signature.arguments().contains(name)) {
                throw new Rejection(
                        at,
                        signature.name() + " has no argument '" + name + "'",
                        "its arguments are " + String.join(", ", signature.arguments()));
            }
            if (values.put(name, parameter.value()) != null) {
                throw new Rejection(at, "'" + name + "' is given twice", signature.help());
            }
        }
        return new NamedArguments(clause.name(), signature, values);
    }

    private Distribution normal(NamedArguments arguments) {
        List<String> given =
                SPREADS.stream().filter(arguments.values()::containsKey).toList();
        if (given.size() != 1) {
            throw new Rejection(
                    arguments.distribution().at(),
                    "normal needs just one of sd, var and cov",
                    arguments.signature().help());
        }
        return new Distribution.Normal(mean(arguments), spread(arguments, given.get(0)));
    }

    private Distribution student(NamedArguments arguments) {
        Expression given = arguments.required("dof");
        List<Expr> dof = pure(given, Type.SCALAR, "the dof");
        require(dof, value -> value > 0, given.at(), "the dof must be above zero");
        return new Distribution.Student(dof.get(0), mean(arguments), spread(arguments, "scale"));
    }

    private Distribution uniform(NamedArguments arguments) {
        Expression high = arguments.required("high");
        Distribution uniform = new Distribution.Uniform(
                value(arguments.required("low"), "the low bound"), value(high, "the high bound"));
        require(
                uniform.spread().magnitudes(),
                width -> width > 0,
                high.at(),
                "the high bound must be above the low one");
        return uniform;
    }

    private Distribution poisson(NamedArguments arguments) {
        Expression given = arguments.required("rate");
        List<Expr> rate = counting(arguments, given, "the rate");
        require(rate, value -> value >= 0, given.at(), "the rate is negative");
        return new Distribution.Poisson(rate);
    }

    private Distribution bernoulli(NamedArguments arguments) {
        Expression given = arguments.required("p");
        List<Expr> probability = counting(arguments, given, "the probability");
        require(probability, value -> value >= 0 && value <= 1, given.at(), "a probability must be from 0 to 1");
        return new Distribution.Bernoulli(probability);
    }

    private Distribution mixture(DistributionClause clause, Signature signature) {
        List<Expr> weights = new ArrayList<>();
        List<Distribution> parts = new ArrayList<>();
        for (DistributionArgument parameter : clause.parameters()) {
            Location at = parameter.value().at();
            DistributionClause part = parameter
                    .part()
                    .orElseThrow(() -> new Rejection(
                            at, "a part of a mixture is a weight, a ':' and a distribution", signature.help()));
            List<Expr> weight = pure(parameter.value(), Type.SCALAR, "a weight");
            require(weight, value -> value >= 0, at, "a weight is negative");
            weights.addAll(weight);
            parts.add(of(part));
        }
        Expr total = targets.graph().sum(weights);
        require(
                List.of(total),
                value -> value > 0,
                clause.name().at(),
                "a mixture needs a part with a weight above zero");
        return new Distribution.Mixture(
                weights.stream().map(weight -> weight.over(total)).toList(), List.copyOf(parts));
    }

    private List<Expr> mean(NamedArguments arguments) {
        return arguments
                .optional("mean")
                .map(mean -> value(mean, "the mean"))
                .orElseGet(() -> Collections.nCopies(
                        target.type().size(), targets.graph().zero()));
    }

    private Spread spread(NamedArguments arguments, String word) {
        Expression given = arguments.required(word);
        return spreads.of(
                new SpreadClause(new Name(given.at(), word), given), scope, List.of(target), Site.DISTRIBUTION);
    }

    /** An argument in the unit of the target. */
    private List<Expr> value(Expression given, String what) {
        return targets.fit(given, scope, target, what + " of '" + target.name() + "'", Use.ARGUMENT);
    }

    /** The argument of a distribution of whole numbers, which no unit may scale. */
    private List<Expr> counting(NamedArguments arguments, Expression given, String what) {
        if (!Expected.of(target).size().orElse(SiUnit.ONE).equals(SiUnit.ONE)) {
            throw new Rejection(
                    arguments.distribution().at(),
                    arguments.signature().name() + " gives a pure number, but '" + target.name() + "' is in ["
                            + target.unit().text() + "]",
                    "give the distribution to a noise without a unit, and scale that");
        }
        return pure(given, target.type(), what);
    }

    private List<Expr> pure(Expression given, Type type, String what) {
        return targets.fit(given, scope, type, Expected.PURE, what, Use.ARGUMENT);
    }

    /** Checks the values that are known at the start. The filter checks the others as it runs. */
    private void require(List<Expr> values, DoublePredicate valid, Location at, String message) {
        for (Expr value : values.stream().distinct().toList()) {
            Optional<double[]> known = targets.context().symbols().initially(List.of(value), at);
            if (known.isPresent() && !valid.test(known.get()[0])) {
                throw new Rejection(at, message);
            }
        }
    }
}
