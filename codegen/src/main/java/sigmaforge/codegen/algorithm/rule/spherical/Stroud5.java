package sigmaforge.codegen.algorithm.rule.spherical;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import sigmaforge.codegen.algorithm.rule.Point;
import sigmaforge.codegen.algorithm.rule.PointSet;
import sigmaforge.codegen.algorithm.rule.Profile;
import sigmaforge.codegen.algorithm.rule.Rule;

/** Stroud's rule of degree 5, with n² + n + 2 points of positive weight, as Li et al. (2018) use it. */
public record Stroud5() implements Rule {
    /** The points ±(η, …, η), ±(λ, ξ, …, ξ) and ±(μ, μ, γ, …, γ) in every order, with the weights a, b and c. */
    private record Row(double eta, double lambda, double xi, double mu, double gamma, double a, double b, double c) {}

    /** For n = 2 to 7, the solutions of the moment equations that keep nearest the centre. */
    private static final List<Row> ROWS = List.of(
            new Row(
                    0.630885171750097,
                    1.9318516525781366,
                    -0.5176380902050416,
                    2.802517076888,
                    0,
                    0.32877401977863496,
                    1.0 / 12,
                    0.004559313554698367),
            new Row(
                    0.674199862463242,
                    1.3228964051367957,
                    -1.0341261988183628,
                    0.6125741132772069,
                    3.774851773445586,
                    0.242,
                    0.081,
                    0.005),
            new Row(
                    0.7409710558966915,
                    1.6890487509157412,
                    -0.5630162503052472,
                    -0.4505251277403141,
                    2.625852874901389,
                    0.15550211698203656,
                    0.07775105849101828,
                    0.005582274842315056),
            new Row(
                    0.8702639328851419,
                    1.879414848270071,
                    -0.2522877288462323,
                    -1.0549513685267442,
                    1.9163155539738563,
                    0.07264150244149052,
                    0.07264150244149052,
                    0.006415098535105688),
            new Row(Math.sqrt(2), 2, 0, -Math.sqrt(2), Math.sqrt(2), 1.0 / 128, 1.0 / 16, 1.0 / 128),
            new Row(
                    0,
                    1.3572551477132053,
                    -1.0922345950699728,
                    -1.9970713602121097,
                    0.4524183825710684,
                    1.0 / 9,
                    1.0 / 72,
                    1.0 / 72));

    @Override
    public Profile profile() {
        return Profile.of("n^2 + n + 2", n -> n * (n + 1.0) + 2)
                .degree(5)
                .positive()
                .dimensions(2, 7);
    }

    @Override
    public PointSet points(int n) {
        Row row = ROWS.get(n - 2);
        List<Point> points = new ArrayList<>(new Point(Collections.nCopies(n, row.eta()), row.a()).bothWays());
        for (int i = 0; i < n; i++) {
            points.addAll(new Point(placed(n, Set.of(i), row.lambda(), row.xi()), row.b()).bothWays());
            for (int j = 0; j < i; j++) {
                points.addAll(new Point(placed(n, Set.of(i, j), row.mu(), row.gamma()), row.c()).bothWays());
            }
        }
        return PointSet.merged(n, points);
    }

    private static List<Double> placed(int n, Set<Integer> axes, double there, double elsewhere) {
        return IntStream.range(0, n)
                .mapToObj(axis -> axes.contains(axis) ? there : elsewhere)
                .toList();
    }
}
