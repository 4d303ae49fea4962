package sigmaforge.modeldsl.model;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;

/**
 * What a {@code ~} says of a value, given the state. The arguments are in SI, with one entry for each component, and in
 * terms of states, inputs, params, t and dt, but of no noise.
 */
public sealed interface Distribution {
    /** The conditional mean; for Student's t the centre, which exists even where the mean does not. */
    List<Expr> mean();

    /** The conditional covariance. Its magnitudes are not negative where the arguments are valid and it exists. */
    Spread spread();

    /** Whether a constant argument makes its variance infinite or undefined. */
    default boolean lacksVariance() {
        return false;
    }

    /** With a Gaussian of the same scale in place of each Student's t that lacks a variance. */
    default Distribution withFiniteVariance() {
        if (this instanceof Mixture mixture) {
            return new Mixture(
                    mixture.weights(),
                    mixture.parts().stream()
                            .map(Distribution::withFiniteVariance)
                            .toList());
        }
        return this instanceof Student student && lacksVariance() ? new Normal(student.mean(), student.scale()) : this;
    }

    /** The same distribution with each list of its arguments rewritten. */
    default Distribution mapped(UnaryOperator<List<Expr>> rule) {
        if (this instanceof Normal normal) {
            return new Normal(rule.apply(normal.mean()), normal.spread().mapped(rule));
        } else if (this instanceof Student student) {
            return new Student(
                    rule.apply(List.of(student.dof())).get(0),
                    rule.apply(student.mean()),
                    student.scale().mapped(rule));
        } else if (this instanceof Uniform uniform) {
            return new Uniform(rule.apply(uniform.low()), rule.apply(uniform.high()));
        } else if (this instanceof Mixture mixture) {
            return new Mixture(
                    rule.apply(mixture.weights()),
                    mixture.parts().stream().map(part -> part.mapped(rule)).toList());
        }
        return this instanceof Poisson ? new Poisson(rule.apply(mean())) : new Bernoulli(rule.apply(mean()));
    }

    /** Whether the value is always its mean. */
    default boolean isExact() {
        return false;
    }

    /** Whether the value is a one-hot vector: 1 in a place that is chosen at random, and 0 in the others. */
    default boolean isChoice() {
        return false;
    }

    /** The Gaussian. */
    record Normal(List<Expr> mean, Spread spread) implements Distribution {
        @Override
        public boolean isExact() {
            return IntStream.range(0, mean.size())
                    .allMatch(i -> spread.covariance().get(i).get(i).isZero());
        }
    }

    /**
     * The multivariate t: the mean plus N(0, scale) times √(dof / χ²(dof)), with one χ² for all components.
     *
     * @param scale the squares of the scales as written
     */
    record Student(Expr dof, List<Expr> mean, Spread scale) implements Distribution {
        @Override
        public Spread spread() {
            Expr excess = dof.plus(-2);
            return new Spread(scale.times(dof.over(excess)).covariance(), joined(scale.magnitudes(), List.of(excess)));
        }

        @Override
        public boolean lacksVariance() {
            return dof.value() <= 2;
        }
    }

    /** Independent components, each uniform between its bounds. */
    record Uniform(List<Expr> low, List<Expr> high) implements Distribution {
        @Override
        public List<Expr> mean() {
            return each(low.size(), i -> low.get(i).plus(high.get(i)).times(0.5));
        }

        @Override
        public Spread spread() {
            List<Expr> widths = each(low.size(), i -> high.get(i).minus(low.get(i)));
            return independent(each(low.size(), i -> widths.get(i).squared().times(1.0 / 12)), widths);
        }
    }

    /** Independent counts. */
    record Poisson(List<Expr> rate) implements Distribution {
        @Override
        public List<Expr> mean() {
            return rate;
        }

        @Override
        public Spread spread() {
            return independent(rate, rate);
        }
    }

    /** Independent components, each 1 with its probability and otherwise 0. */
    record Bernoulli(List<Expr> probability) implements Distribution {
        @Override
        public List<Expr> mean() {
            return probability;
        }

        @Override
        public Spread spread() {
            List<Expr> against =
                    each(probability.size(), i -> probability.get(i).negated().plus(1));
            return independent(
                    each(against.size(), i -> probability.get(i).times(against.get(i))), joined(probability, against));
        }
    }

    /**
     * All components come from one of the parts.
     *
     * @param weights the probability of each part; they sum to 1
     */
    record Mixture(List<Expr> weights, List<Distribution> parts) implements Distribution {
        /** Summed as offsets from the first part's, so that a mean that all parts share stays as it is written. */
        @Override
        public List<Expr> mean() {
            if (isChoice()) {
                return weights;
            }
            List<List<Expr>> means = parts.stream().map(Distribution::mean).toList();
            List<Expr> first = means.get(0);
            return each(
                    first.size(),
                    i -> first.get(i).plus(weighted(k -> means.get(k).get(i).minus(first.get(i)))));
        }

        /** The law of total variance. */
        @Override
        public Spread spread() {
            List<Expr> mean = mean();
            int size = mean.size();
            if (isChoice()) {
                Graph graph = mean.get(0).graph();
                return new Spread(
                        square(
                                size,
                                (i, j) -> mean.get(i)
                                        .times(graph.constant(i.equals(j) ? 1 : 0)
                                                .minus(mean.get(j)))),
                        weights);
            }
            List<Spread> spreads = parts.stream().map(Distribution::spread).toList();
            List<List<Expr>> offsets = parts.stream()
                    .map(Distribution::mean)
                    .map(own -> each(size, i -> own.get(i).minus(mean.get(i))))
                    .toList();
            List<List<Expr>> covariance = square(
                    size,
                    (i, j) -> weighted(k -> {
                        Expr within = spreads.get(k).covariance().get(i).get(j);
                        return within.plus(
                                offsets.get(k).get(i).times(offsets.get(k).get(j)));
                    }));
            Stream<Expr> magnitudes = spreads.stream().flatMap(spread -> spread.magnitudes().stream());
            return new Spread(covariance, joined(weights, magnitudes.toList()));
        }

        @Override
        public boolean lacksVariance() {
            return parts.stream().anyMatch(Distribution::lacksVariance);
        }

        @Override
        public boolean isChoice() {
            int size = parts.size();
            return IntStream.range(0, size)
                    .allMatch(k -> parts.get(k).isExact()
                            && parts.get(k).mean().size() == size
                            && IntStream.range(0, size)
                                    .allMatch(i -> parts.get(k).mean().get(i).is(i == k ? 1 : 0)));
        }

        private Expr weighted(IntFunction<Expr> ofPart) {
            return weights.get(0).graph().dot(weights, each(weights.size(), ofPart));
        }
    }

    private static Spread independent(List<Expr> variances, List<Expr> magnitudes) {
        Expr zero = variances.get(0).graph().zero();
        return new Spread(square(variances.size(), (i, j) -> i.equals(j) ? variances.get(i) : zero), magnitudes);
    }

    private static List<List<Expr>> square(int size, BiFunction<Integer, Integer, Expr> entry) {
        return each(size, i -> each(size, j -> entry.apply(i, j)));
    }

    private static <T> List<T> each(int size, IntFunction<T> entry) {
        return IntStream.range(0, size).mapToObj(entry).toList();
    }

    private static List<Expr> joined(List<Expr> first, List<Expr> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }
}
