package sigmaforge.codegen.algorithm.moments;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import sigmaforge.codegen.algorithm.function.RandomFunction;
import sigmaforge.codegen.algorithm.rule.HeavyTailed;
import sigmaforge.codegen.algorithm.rule.Nominal;
import sigmaforge.codegen.algorithm.rule.PointSet;
import sigmaforge.codegen.algorithm.rule.Profile;
import sigmaforge.codegen.algorithm.rule.Rule;

/** Moments from the fixed points of a rule. The result is the textbook's, whatever shortcuts the rule allows. */
public final class SigmaPoints implements Transform {
    private final Rule rule;
    private final Map<Integer, PointSet> byDimension = new HashMap<>();

    public SigmaPoints(Rule rule) {
        this.rule = rule;
    }

    @Override
    public Profile profile() {
        return rule.profile();
    }

    @Override
    public Optional<PointSet> points(int dimension) {
        profile().require(dimension);
        return Optional.of(byDimension.computeIfAbsent(dimension, rule::points));
    }

    @Override
    public Transform adaptedTo(Nominal block) {
        Rule adapted = rule.adaptedTo(block);
        return adapted.equals(rule) ? this : new SigmaPoints(adapted);
    }

    /** A rule counts by its degree in the plane, since many are better on a line by accident. */
    @Override
    public Transform underStudent(double dof) {
        int degree = profile().degree().applyAsInt(Math.max(2, profile().minDimension()));
        return degree < 5 ? this : new SigmaPoints(new HeavyTailed(rule, dof));
    }

    @Override
    public Optional<String> warning(int dimension) {
        return rule.warning(dimension);
    }

    @Override
    public Moments moments(RandomFunction function, Factor factor) {
        PointSet whole = points(function.variables().size()).orElseThrow();
        boolean exact = whole.isExactToDegreeTwo();
        Sampling sampling = new Sampling(function, factor, exact);
        Optional<PointSet> merged = exact ? whole.restrictedTo(sampling.fewestAxes()) : Optional.empty();
        return sampling.moments(
                merged.isPresent() ? sampling.fewestAxes() : sampling.allAxes(),
                () -> Narrowing.Extent.of(function.tape().graph(), merged.orElse(whole)),
                directions -> {
                    Regression fit = Regression.of(sampling.integrand(), directions, merged.orElse(whole));
                    return exact ? fit : fit.correctedFor(whole);
                });
    }
}
