package sigmaforge.codegen.algorithm.rule.spherical;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import sigmaforge.codegen.algorithm.rule.Point;
import sigmaforge.codegen.algorithm.rule.PointSet;
import sigmaforge.codegen.algorithm.rule.Profile;
import sigmaforge.codegen.algorithm.rule.Rule;

/** Stroud's rule of degree 5, with n² + n + 2 points of positive weight, as Li et al. (2018) use it. */
public record Stroud5() implements Rule {
    /** The pairs of opposite points that have one coordinate on some chosen axes, and another on the rest. */
    private record Orbit(double chosen, double rest, double weight) {
        List<Point> pair(int n, Set<Integer> axes) {
            List<Double> at = IntStream.range(0, n)
                    .mapToObj(axis -> axes.contains(axis) ? chosen : rest)
                    .toList();
            return new Point(at, weight).bothWays();
        }
    }

    /**
     * The orbits of (η, …, η), (λ, ξ, …, ξ) and (μ, μ, γ, …, γ) for n = 2 to 7. Of the solutions of the moment
     * equations, these keep nearest the centre.
     */
    private static final List<List<Orbit>> SOLUTIONS = List.of(
            List.of(
                    new Orbit(0.630885171750097, 0.630885171750097, 0.32877401977863496),
                    new Orbit(1.9318516525781366, -0.5176380902050416, 1.0 / 12),
                    new Orbit(2.802517076888, 0, 0.004559313554698367)),
            List.of(
                    new Orbit(0.674199862463242, 0.674199862463242, 0.242),
                    new Orbit(1.3228964051367957, -1.0341261988183628, 0.081),
                    new Orbit(0.6125741132772069, 3.774851773445586, 0.005)),
            List.of(
                    new Orbit(0.7409710558966915, 0.7409710558966915, 0.15550211698203656),
                    new Orbit(1.6890487509157412, -0.5630162503052472, 0.07775105849101828),
                    new Orbit(-0.4505251277403141, 2.625852874901389, 0.005582274842315056)),
            List.of(
                    new Orbit(0.8702639328851419, 0.8702639328851419, 0.07264150244149052),
                    new Orbit(1.879414848270071, -0.2522877288462323, 0.07264150244149052),
                    new Orbit(-1.0549513685267442, 1.9163155539738563, 0.006415098535105688)),
            List.of(
                    new Orbit(Math.sqrt(2), Math.sqrt(2), 1.0 / 128),
                    new Orbit(2, 0, 1.0 / 16),
                    new Orbit(-Math.sqrt(2), Math.sqrt(2), 1.0 / 128)),
            List.of(
                    new Orbit(0, 0, 1.0 / 9),
                    new Orbit(1.3572551477132053, -1.0922345950699728, 1.0 / 72),
                    new Orbit(-1.9970713602121097, 0.4524183825710684, 1.0 / 72)));

    @Override
    public Profile profile() {
        return Profile.of("n^2 + n + 2", n -> n * (n + 1.0) + 2)
                .degree(5)
                .positive()
                .dimensions(2, 7);
    }

    @Override
    public PointSet points(int n) {
        List<Orbit> orbits = SOLUTIONS.get(n - 2);
        List<Point> points = new ArrayList<>(orbits.get(0).pair(n, Set.of()));
        for (int i = 0; i < n; i++) {
            points.addAll(orbits.get(1).pair(n, Set.of(i)));
            for (int j = 0; j < i; j++) {
                points.addAll(orbits.get(2).pair(n, Set.of(i, j)));
            }
        }
        return PointSet.merged(n, points);
    }
}
