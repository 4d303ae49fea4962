package sigmaforge.workbench.simulate;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.graph.Op;
import sigmaforge.modeldsl.model.Distribution;
import sigmaforge.modeldsl.model.Noise;
import sigmaforge.modeldsl.model.Spread;

/** Writes random draws as expressions of {@link Variate}s, and then makes the formula that takes those. */
final class Sampler {
    /** A pivot this far below its variance is rounding, and the covariance singular. */
    private static final double SINGULAR = 1e-14;

    private final TruthScope scope;
    private final Graph graph;
    private final List<Expr> symbols = new ArrayList<>();
    private final List<Variate> variates = new ArrayList<>();
    private final List<Expr> parameters = new ArrayList<>();

    Sampler(TruthScope scope) {
        this.scope = scope;
        this.graph = scope.graph();
    }

    /** The formula of results that hold this sampler's draws. */
    RandomFormula formula(String name, List<Expr> results) {
        return new RandomFormula(
                scope.function(name, symbols, results),
                List.copyOf(variates),
                parameters.isEmpty()
                        ? Optional.empty()
                        : Optional.of(scope.function(name + "Parameters", List.of(), parameters)));
    }

    /** Zero-mean Gaussian noise. */
    List<Expr> draw(Spread spread) {
        return gaussian(spread, Variate.NOISE);
    }

    /** A draw of the noise's distribution or, if it has none, of its spread. An outlier is further from the mean. */
    List<Expr> draw(Noise noise) {
        if (noise.distribution().isEmpty()) {
            return draw(noise.spread());
        }
        List<Expr> draw = draw(noise.distribution().get());
        List<Expr> mean = scope.adopt(noise.distribution().get().mean());
        Expr scale = variate(Variate.SCALE);
        Expr plain = graph.apply(Op.EQUAL, scale, graph.one());
        return each(
                draw,
                i -> plain.select(
                        draw.get(i), draw.get(i).minus(mean.get(i)).times(scale).plus(mean.get(i))));
    }

    List<Expr> draw(Distribution distribution) {
        if (distribution instanceof Distribution.Mixture mixture) {
            return draw(mixture);
        }
        List<Expr> mean = scope.adopt(distribution.mean());
        if (distribution.isExact()) {
            return mean;
        }
        if (distribution instanceof Distribution.Student student) {
            Expr dof = scope.adopt(List.of(student.dof())).get(0);
            Expr widening = dof.over(variate(Variate.CHI_SQUARED, dof)).sqrt();
            List<Expr> normal = gaussian(student.scale(), Variate.NORMAL);
            return valid(
                    student.scale().magnitudes(),
                    each(mean, i -> mean.get(i).plus(normal.get(i).times(widening))));
        }
        List<Expr> draw;
        if (distribution instanceof Distribution.Uniform uniform) {
            List<Expr> low = scope.adopt(uniform.low());
            List<Expr> high = scope.adopt(uniform.high());
            draw = each(low, i -> low.get(i).plus(high.get(i).minus(low.get(i)).times(variate(Variate.UNIFORM))));
        } else if (distribution instanceof Distribution.Poisson) {
            draw = each(mean, i -> variate(Variate.POISSON, mean.get(i)));
        } else if (distribution instanceof Distribution.Bernoulli) {
            draw = each(
                    mean, i -> variate(Variate.UNIFORM).lessThan(mean.get(i)).select(graph.one(), graph.zero()));
        } else {
            List<Expr> normal = gaussian(distribution.spread(), Variate.NORMAL);
            draw = each(mean, i -> mean.get(i).plus(normal.get(i)));
        }
        return valid(distribution.spread().magnitudes(), draw);
    }

    private List<Expr> draw(Distribution.Mixture mixture) {
        List<Expr> weights = scope.adopt(mixture.weights());
        Expr choice = variate(Variate.UNIFORM);
        List<Expr> draw = draw(mixture.parts().get(0));
        Expr passed = graph.zero();
        for (int k = 1; k < weights.size(); k++) {
            passed = passed.plus(weights.get(k - 1));
            Expr earlier = choice.lessThan(passed);
            List<Expr> before = draw;
            List<Expr> part = draw(mixture.parts().get(k));
            draw = each(part, i -> earlier.select(before.get(i), part.get(i)));
        }
        return valid(mixture.weights(), draw);
    }

    /** The draw, or NaN where an argument is out of its range, so that the truth ends and does not go on wrong. */
    private List<Expr> valid(List<Expr> magnitudes, List<Expr> draw) {
        Expr valid = graph.all(scope.adopt(magnitudes).stream()
                .map(magnitude -> magnitude.atLeast(0))
                .toList());
        return each(draw, i -> valid.select(draw.get(i), graph.constant(Double.NaN)));
    }

    /** L z, where L is the Cholesky factor of the spread, and z are new variates. */
    private List<Expr> gaussian(Spread spread, Variate normal) {
        int size = spread.covariance().size();
        List<Expr> z = Stream.generate(() -> variate(normal)).limit(size).toList();
        List<List<Expr>> factor = new ArrayList<>();
        List<Expr> sample = new ArrayList<>();
        for (int i = 0; i < size; i++) {
            List<Expr> covariance = scope.adopt(spread.covariance().get(i));
            List<Expr> row = new ArrayList<>();
            for (int j = 0; j < i; j++) {
                Expr pivot = factor.get(j).get(j);
                Expr rest = covariance.get(j).minus(graph.dot(row, factor.get(j)));
                row.add(rest.isZero() ? rest : pivot.greaterThan(0).select(rest.over(pivot), graph.zero()));
            }
            Expr rest = covariance.get(i).minus(graph.dot(row, row));
            row.add(covariance.get(i).times(SINGULAR).lessThan(rest).select(rest.sqrt(), graph.zero()));
            factor.add(row);
            sample.add(graph.dot(row, z));
        }
        return sample;
    }

    private Expr variate(Variate variate, Expr parameter) {
        parameters.add(parameter);
        return variate(variate);
    }

    private Expr variate(Variate variate) {
        Expr symbol = graph.symbol("variate");
        symbols.add(symbol);
        variates.add(variate);
        return symbol;
    }

    private static List<Expr> each(List<Expr> like, IntFunction<Expr> entry) {
        return IntStream.range(0, like.size()).mapToObj(entry).toList();
    }
}
