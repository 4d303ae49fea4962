package sigmaforge.codegen.algorithm.particle;

import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import sigmaforge.codegen.algebra.Ldl;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algorithm.function.Bindings;
import sigmaforge.codegen.program.KernelTable;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.graph.Op;
import sigmaforge.modeldsl.model.Distribution;
import sigmaforge.modeldsl.model.Noise;
import sigmaforge.modeldsl.model.Spread;
import sigmaforge.runtime.Status;
import sigmaforge.runtime.filter.ParticleKernels;

/** The model's distributions at one particle: their draws, their densities and their first two moments. */
record ParticleDistributions(ParticleLoops loops, Bindings bindings) {
    private static final double LOG_TWO_PI = 1.8378770664093453;

    /** A distribution as the Gaussian of its mean, and a lower factor of its covariance. */
    record MomentMatched(List<Expr> mean, Matrix factor) {}

    /** A value that was seen, of which some components may be absent. */
    record Observed(List<Expr> value, List<Expr> present, boolean isAngle) {
        Expr minus(int component, Expr centre) {
            Expr difference = value.get(component).minus(centre);
            return isAngle ? difference.apply(Op.WRAP) : difference;
        }
    }

    static boolean isGaussian(Noise noise) {
        return noise.distribution().map(Distribution.Normal.class::isInstance).orElse(true);
    }

    private Graph graph() {
        return bindings.tape().graph();
    }

    MomentMatched matched(Noise noise) {
        if (noise.distribution().isEmpty()) {
            Matrix factor = bindings.covariance(noise.spread()).symbolicFactor();
            return new MomentMatched(Collections.nCopies(factor.rows(), graph().zero()), factor);
        }
        Distribution.Normal moments = moments(noise.distribution().get());
        List<List<Expr>> rows = moments.spread().covariance();
        Matrix covariance = Matrix.of(
                bindings.tape(), rows.size(), rows.size(), (i, j) -> rows.get(i).get(j));
        return new MomentMatched(moments.mean(), covariance.symbolicFactor());
    }

    /** Where Student's t has no variance, its scale stands for one. */
    private Distribution.Normal moments(Distribution law) {
        if (law instanceof Distribution.Mixture mixture && !law.isChoice()) {
            Distribution resolved = new Distribution.Mixture(
                    weights(mixture),
                    mixture.parts().stream().<Distribution>map(this::moments).toList());
            return new Distribution.Normal(resolved.mean(), resolved.spread());
        }
        Matrix covariance;
        if (law instanceof Distribution.Student student) {
            Expr dof = dof(student);
            covariance = bindings.covariance(student.scale())
                    .times(dof.greaterThan(2).select(dof.over(dof.plus(-2)), graph().one()));
        } else if (law instanceof Distribution.Mixture choice) {
            // Its covariance is singular, so only the probabilities are checked.
            List<Expr> p = weights(choice);
            covariance = Matrix.of(
                    bindings.tape(),
                    p.size(),
                    p.size(),
                    (i, j) -> p.get(i).times(graph().constant(i == j ? 1 : 0).minus(p.get(j))));
        } else {
            covariance = bindings.covariance(law.spread());
        }
        return new Distribution.Normal(
                bindings.resolve(law.mean()), new Spread(Lists.of(covariance.rows(), covariance::row), List.of()));
    }

    List<Expr> draw(Noise noise) {
        return noise.distribution().map(this::draw).orElseGet(() -> gaussian(noise.spread()));
    }

    private List<Expr> draw(Distribution law) {
        if (law instanceof Distribution.Mixture mixture) {
            return chosen(
                    loops,
                    weights(mixture),
                    mixture.parts().stream().map(this::draw).toList());
        }
        List<Expr> mean = bindings.resolve(law.mean());
        int size = mean.size();
        if (law.isExact()) {
            return mean;
        }
        if (law instanceof Distribution.Student student) {
            Expr dof = dof(student);
            Expr widening = dof.over(loops.variates(KernelTable.CHI_SQUARED, List.of(dof))
                            .get(0))
                    .sqrt();
            List<Expr> normal = gaussian(student.scale());
            return Lists.of(size, i -> mean.get(i).plus(normal.get(i).times(widening)));
        }
        if (law instanceof Distribution.Normal) {
            List<Expr> normal = gaussian(law.spread());
            return Lists.of(size, i -> mean.get(i).plus(normal.get(i)));
        }
        requireNotNegative(bindings.resolve(law.spread().magnitudes()));
        if (law instanceof Distribution.Poisson) {
            return loops.variates(KernelTable.POISSON, mean);
        }
        List<Expr> shares = loops.uniforms(size);
        if (law instanceof Distribution.Uniform uniform) {
            List<Expr> low = bindings.resolve(uniform.low());
            List<Expr> high = bindings.resolve(uniform.high());
            return Lists.of(
                    size, i -> low.get(i).plus(high.get(i).minus(low.get(i)).times(shares.get(i))));
        }
        return Lists.of(size, i -> indicator(shares.get(i).lessThan(mean.get(i))));
    }

    /** One of the alternatives, each with its probability. */
    static List<Expr> chosen(ParticleLoops loops, List<Expr> probabilities, List<List<Expr>> alternatives) {
        Expr share = loops.uniforms(1).get(0);
        List<Expr> choice = alternatives.get(0);
        Expr passed = probabilities.get(0);
        for (int k = 1; k < probabilities.size(); k++) {
            choice = Lists.select(share.lessThan(passed), choice, alternatives.get(k));
            passed = passed.plus(probabilities.get(k));
        }
        return choice;
    }

    private List<Expr> gaussian(Spread spread) {
        Matrix factor = bindings.covariance(spread).symbolicFactor();
        return Lists.times(factor, loops.normals(factor.columns()));
    }

    /** Of the components that are present. For counts and exact values it is that of the probability. */
    Expr logDensity(Distribution law, Observed seen) {
        if (law instanceof Distribution.Mixture mixture) {
            return logDensity(mixture, seen);
        }
        List<Expr> mean = bindings.resolve(law.mean());
        if (law.isExact()) {
            return matches(mean, seen).select(graph().zero(), impossible());
        }
        if (law instanceof Distribution.Normal || law instanceof Distribution.Student) {
            return elliptical(law, mean, seen);
        }
        List<Expr> magnitudes = bindings.resolve(law.spread().magnitudes());
        requireNotNegative(magnitudes);
        return graph().sum(Lists.masked(seen.present(), Lists.of(mean.size(), i -> {
            Expr value = seen.value().get(i);
            if (law instanceof Distribution.Uniform) {
                // An edge belongs to the range, wherever rounding has put its middle.
                Expr width = magnitudes.get(i);
                return seen.minus(i, mean.get(i))
                        .abs()
                        .atMost(width.times(0.5 + 1e-15))
                        .select(log(width).negated(), impossible());
            }
            return law instanceof Distribution.Poisson ? poisson(mean.get(i), value) : bernoulli(mean.get(i), value);
        })));
    }

    private Expr logDensity(Distribution.Mixture mixture, Observed seen) {
        List<Expr> weights = weights(mixture);
        List<Distribution> parts = mixture.parts();
        if (parts.stream().allMatch(Distribution::isExact)) {
            return log(graph().dot(
                            weights,
                            Lists.of(
                                    parts.size(),
                                    k -> indicator(matches(
                                            bindings.resolve(parts.get(k).mean()), seen)))));
        }
        List<Expr> terms = Lists.of(parts.size(), k -> log(weights.get(k)).plus(logDensity(parts.get(k), seen)));
        Expr largest =
                terms.stream().reduce((a, b) -> graph().apply(Op.MAX, a, b)).orElseThrow();
        return largest.plus(log(graph().sum(terms.stream()
                .map(term -> term.minus(largest).apply(Op.EXP))
                .toList())));
    }

    private Expr elliptical(Distribution law, List<Expr> mean, Observed seen) {
        Tape tape = bindings.tape();
        List<Expr> present = seen.present();
        Spread spread = law instanceof Distribution.Student student ? student.scale() : law.spread();
        Matrix scale = Lists.maskedRows(
                present, Lists.maskedRows(present, bindings.covariance(spread)).transposed());
        Ldl parts = scale.plus(Lists.absences(tape, present)).decomposed();
        Matrix residual =
                Matrix.vector(tape, Lists.masked(present, Lists.of(mean.size(), i -> seen.minus(i, mean.get(i)))));
        Expr count = graph().sum(present.stream().map(this::indicator).toList());
        if (!(law instanceof Distribution.Student student)) {
            return logGaussian(parts, residual).minus(count.times(LOG_TWO_PI / 2));
        }
        tape.require(parts.isPositiveDefinite(), Status.NOT_POSITIVE_DEFINITE);
        Expr dof = dof(student);
        Expr power = dof.plus(count).times(0.5);
        Expr height = logGamma(power)
                .minus(logGamma(dof.times(0.5)))
                .minus(count.times(0.5).times(log(dof.times(Math.PI))));
        return height.minus(logDeterminant(parts).times(0.5))
                .minus(power.times(
                        log(squaredDistance(parts, residual).over(dof).plus(1))));
    }

    /** The log density of N(0, L D Lᵀ) but for the term in 2π. The covariance must not be singular. */
    static Expr logGaussian(Ldl covariance, Matrix residual) {
        residual.tape().require(covariance.isPositiveDefinite(), Status.NOT_POSITIVE_DEFINITE);
        return squaredDistance(covariance, residual)
                .plus(logDeterminant(covariance))
                .times(-0.5);
    }

    private static Expr squaredDistance(Ldl covariance, Matrix residual) {
        List<Expr> squares = covariance.decorrelated(residual).column(0).stream()
                .map(Expr::squared)
                .toList();
        return residual.tape().graph().dot(squares, covariance.inversePivots());
    }

    static Expr logDeterminant(Ldl matrix) {
        return matrix.lower()
                .tape()
                .graph()
                .sum(matrix.pivots().stream().map(ParticleDistributions::log).toList());
    }

    private Expr poisson(Expr rate, Expr count) {
        Expr isCount = count.atLeast(0).and(equal(count, count.apply(Op.FLOOR)));
        Expr power = count.greaterThan(0).select(count.times(log(rate)), graph().zero());
        return isCount.select(power.minus(rate).minus(logGamma(count.plus(1))), impossible());
    }

    private Expr bernoulli(Expr probability, Expr outcome) {
        Expr ofZero =
                equal(outcome, graph().zero()).select(probability.negated().plus(1), graph().zero());
        return log(equal(outcome, graph().one()).select(probability, ofZero));
    }

    /** Stirling's series, eight further on, where its error is under 3e-10. */
    private static Expr logGamma(Expr argument) {
        Expr x = argument.plus(8);
        Expr skipped = IntStream.range(0, 8)
                .mapToObj(i -> argument.plus(i).over(x))
                .reduce(Expr::times)
                .orElseThrow();
        Expr small = x.squared().reciprocal();
        Expr series = small.times(1.0 / 1260)
                .plus(-1.0 / 360)
                .times(small)
                .plus(1.0 / 12)
                .over(x);
        return x.plus(-8.5)
                .times(log(x))
                .minus(x)
                .plus(LOG_TWO_PI / 2)
                .plus(series)
                .minus(log(skipped));
    }

    /** Finite at 0, so that the part of a mixture that is impossible takes no other part with it. */
    static Expr log(Expr value) {
        Graph graph = value.graph();
        return graph.apply(Op.MAX, value.apply(Op.LOG), graph.constant(ParticleKernels.IMPOSSIBLE));
    }

    private Expr matches(List<Expr> value, Observed seen) {
        return graph().all(Lists.of(
                value.size(),
                i -> seen.present().get(i).not().or(equal(seen.value().get(i), value.get(i)))));
    }

    List<Expr> weights(Distribution.Mixture mixture) {
        List<Expr> weights = bindings.resolve(mixture.weights());
        requireNotNegative(weights);
        return weights;
    }

    private Expr dof(Distribution.Student student) {
        Expr dof = bindings.resolve(List.of(student.dof())).get(0);
        bindings.tape().require(dof.greaterThan(0), Status.NEGATIVE_SPREAD);
        return dof;
    }

    private void requireNotNegative(List<Expr> values) {
        values.forEach(value -> bindings.tape().require(value.lessThan(0).not(), Status.NEGATIVE_SPREAD));
    }

    private Expr equal(Expr one, Expr other) {
        return graph().apply(Op.EQUAL, one, other);
    }

    private Expr indicator(Expr condition) {
        return condition.select(graph().one(), graph().zero());
    }

    private Expr impossible() {
        return graph().constant(ParticleKernels.IMPOSSIBLE);
    }
}
