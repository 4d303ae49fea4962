package sigmaforge.workbench.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static sigmaforge.testing.Estimates.ok;
import static sigmaforge.testing.Estimates.values;
import static sigmaforge.testing.Tier.quickOrLong;
import static sigmaforge.workbench.experiments.Experiment.Start.PRIOR;
import static sigmaforge.workbench.experiments.Experiment.meanSquare;
import static sigmaforge.workbench.experiments.Experiment.rmse;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sigmaforge.runtime.Estimator;
import sigmaforge.testing.Estimates;
import sigmaforge.testing.Filters;
import sigmaforge.workbench.experiments.Experiment.Figure;
import sigmaforge.workbench.experiments.Experiment.Run;

/** The papers' experiments, against the figures of an independent calculation in NumPy. */
class PaperExperimentsTest {
    private static final double KNOT = 1.852 / 60;

    @ParameterizedTest
    @CsvSource({"noisy, houf, 2.35, 0.15", "noisy, nskf, 3.10, 0.17", "square, gif, 27.7, 0.5"})
    void lossesInTheDoubleWell(String sensor, String recipe, double percent, double error) {
        List<Run> runs =
                new Experiment("double-well-" + sensor, "paper", quickOrLong(1000, 10_000)).under(recipe, PRIOR);
        Figure.percentLost(runs).matches("double well, % lost, " + recipe, new Reference(percent, error, 10_000));
    }

    @ParameterizedTest
    @CsvSource({"'szego(points=2, published=true)', 0.059, 0.073, 0.002", "szego, 0.035, 0.030, 0.001"})
    void thePublishedSzegoRuleHarmsTheDuffingOscillator(String recipe, double first, double third, double error) {
        List<Run> runs = new Experiment("duffing", "paper", 300).under(recipe, PRIOR);
        rmse(runs, 0, 0).matches("Duffing, x1, " + recipe, new Reference(first, error, 300));
        rmse(runs, 0, 2).matches("Duffing, x3, " + recipe, new Reference(third, error, 300));
    }

    @ParameterizedTest
    @CsvSource({"ckf, 8.78", "oscl, 5.50"})
    void rotatingTheSimplexAvoidsTheHarmOfFarPoints(String recipe, double meanSquare) {
        int[] all = IntStream.range(0, 20).toArray();
        List<Run> runs = new Experiment("twenty-cosines", "paper", 100)
                .under(
                        recipe,
                        (filter, random) -> ok(filter.setState(
                                DoubleStream.generate(() -> 0.1 + random.nextGaussian())
                                        .limit(20)
                                        .toArray(),
                                0)));
        Figure.mean(runs, run -> meanSquare(run, 0, all) / 20)
                .matches("twenty cosines, MSE, " + recipe, new Reference(meanSquare, 0.03, 100));
    }

    @ParameterizedTest
    @CsvSource({
        "ckf, 0.62, 0.08, 0.182",
        "cqkf, 0.48, 0.07, 0.254",
        "houf, 1.16, 0.11, 0.262",
        "nskf, 0.66, 0.08, 0.291"
    })
    void bearingsOnlyFromAFastObserver(String recipe, double percent, double error, double finalRmse) {
        List<Run> runs = new Experiment("bearings-only", "fast", 2000)
                .under(recipe, (filter, random) -> startOnABearing(filter, random, Math.toRadians(2), false));
        Figure.percentLost(runs).matches("fast observer, % lost, " + recipe, new Reference(percent, error, 10_000));
        Figure.mean(runs.stream().filter(run -> !run.lost()).toList(), run -> meanSquare(run, 29, 0, 1))
                .root()
                .matches("fast observer, final RMSE, " + recipe, new Reference(finalRmse, 0.003, 10_000));
    }

    /** The reference gives the other rules as a change from the cubature filter on the same runs, in per cent. */
    @ParameterizedTest
    @CsvSource({
        "0.0087, 3.08, 0.09, -4.6, 0.7, 19, 15",
        "0.0175, 3.28, 0.10, -3.1, 0.3, -7.3, 1.3",
        "0.0349, 3.81, 0.12, -3.0, 0.4, -4.7, 1.2"
    })
    void bearingsOnlyFromASlowObserver(
            double sd,
            double meanSquare,
            double error,
            double simplex,
            double simplexError,
            double fourth,
            double fourthError) {
        Experiment experiment = new Experiment("bearings-only", "slow", 2000, "q=2.16e-5", "bearing_sd=" + sd);
        Function<String, Figure> score = recipe -> Figure.mean(
                experiment.under(recipe, (filter, random) -> startOnABearing(filter, random, sd, true)),
                run -> meanSquare(run, 0, 0, 1));
        String label = "slow observer, MSE, " + sd + ", ";
        Figure cubature = score.apply("ckf");
        cubature.matches(label + "ckf", new Reference(meanSquare, error, 2000));
        BiConsumer<String, Reference> changes = (recipe, percent) -> score.apply(recipe)
                .isWithin(
                        label + recipe,
                        cubature.value() * (1 + percent.value() / 100),
                        meanSquare * percent.tolerance(2000) / 100);
        changes.accept("oscl(order=1, rotated=false)", new Reference(simplex, simplexError, 2000));
        changes.accept("oscl(order=4)", new Reference(fourth, fourthError, 2000));
    }

    /** The reference has 10,000 runs and two decimals, so most of the velocity's tolerance is its rounding. */
    @ParameterizedTest
    @CsvSource({"1, ckf, 2.02, 0.47", "1, gif, 2.02, 0.47", "10, ckf, 2.33, 0.65", "10, gif, 2.33, 0.63"})
    void aPassingPlatform(double widening, String recipe, double position, double velocity) {
        double sd = Math.toRadians(3);
        List<Run> runs = new Experiment("passing-platform", "paper", quickOrLong(500, 10_000))
                .under(recipe, (filter, random) -> {
                    double z = Math.atan2(20, 80) + Math.sqrt(1.0 / 6800 + sd * sd) * random.nextGaussian();
                    double variance = 1 + Math.pow(Math.tan(z), -2) + 400 * sd * sd / Math.pow(Math.sin(z), 4);
                    ok(filter.setState(values(20 / Math.tan(z), 0), 0));
                    ok(filter.setCovariance(values(widening * variance, 0, 0, widening), 0));
                });
        String label = "passing platform, P0 times " + widening + ", " + recipe;
        assertThat(runs).as(label).noneMatch(Run::lost);
        rmse(runs, 19, 0).matches(label + ", position", new Reference(position, 0.01, 10_000));
        rmse(runs, 19, 1).isWithin(label + ", velocity", velocity, 0.03);
    }

    @ParameterizedTest
    @CsvSource({"ckf, 372.60, 58.70", "stroud5, 372.66, 58.71"})
    void degreeFiveGainsNothingOnAManoeuvre(String recipe, double position, double velocity) {
        List<Run> runs = new Experiment("manoeuvre", "paper", quickOrLong(20, 200)).under(recipe, PRIOR);
        rmse(runs, 0, 0, 2).matches("manoeuvre, position, " + recipe, new Reference(position, 0.1, 200));
        rmse(runs, 0, 1, 3).matches("manoeuvre, velocity, " + recipe, new Reference(velocity, 0.01, 200));
    }

    /** The reference's medians come with no standard error, so each is held to 15 %. The two ranges do not overlap. */
    @ParameterizedTest
    @CsvSource({"axis + augmented, 31, 0.77", "ukf(beta=0) + augmented, 38, 1.41"})
    void axisSamplesFollowTheBicycleMoreCloselyThanTheUnscentedRule(String recipe, double percent, double median) {
        List<Run> runs = new Experiment("bicycle", "paper", 1000).under(recipe, PRIOR);
        Figure.mean(runs, run -> Math.max(meanSquare(run, 0, 0), meanSquare(run, 0, 1)) > 9 ? 100 : 0)
                .matches("bicycle, % with a position RMSE above 3, " + recipe, new Reference(percent, 1.5, 1000));
        Figure.median(runs, run -> Math.sqrt(meanSquare(run, 0, 1)))
                .isWithin("bicycle, median RMSE of b, " + recipe, median, 0.15 * median);
    }

    /** The guesses of range and speed are off by 2 km and 2 knots. The course is guessed too, or else points at the observer. */
    private static void startOnABearing(Estimator filter, Random random, double sd, boolean courseGuessed) {
        double courseSd = Math.PI / Math.sqrt(12);
        double bearing = Math.toRadians(80) + sd * random.nextGaussian();
        double range = Math.max(0.5, 5 + 2 * random.nextGaussian());
        double speed = (4 + 2 * random.nextGaussian()) * KNOT;
        double course = courseGuessed ? -2.44 + courseSd * random.nextGaussian() : bearing + Math.PI;
        RealMatrix polar = MatrixUtils.createRealMatrix(4, 4);
        polar.setSubMatrix(polarFactor(bearing, 2, range * sd), 0, 0);
        polar.setSubMatrix(polarFactor(course, 2 * KNOT, speed * courseSd), 2, 2);
        ok(filter.setState(
                values(
                        range * Math.sin(bearing),
                        range * Math.cos(bearing),
                        speed * Math.sin(course),
                        speed * Math.cos(course)),
                0));
        ok(filter.setCovariance(
                Arrays.stream(polar.multiplyTransposed(polar).getData())
                        .flatMapToDouble(Arrays::stream)
                        .toArray(),
                0));
    }

    /** A factor of the covariance of a point with these standard deviations along and across a direction. */
    private static double[][] polarFactor(double direction, double along, double across) {
        return new double[][] {
            {along * Math.sin(direction), across * Math.cos(direction)},
            {along * Math.cos(direction), -across * Math.sin(direction)}
        };
    }

    /** The paper only draws its path, so this one is ours. */
    @Test
    @Tag("long")
    void smartSamplesTrackACylinder() {
        Estimator filter = Filters.estimator(Experiment.text("cylinder"), "s2kf(points=461) + augmented");
        Random random = new Random(1);
        List<Run> runs =
                Stream.generate(() -> trackCylinder(filter, random)).limit(4).toList();
        // The reference starts from the first points and we from a fixed prior, so the position is held only to 10 %.
        Figure.mean(runs, run -> meanSquare(run, 50, 0)).root().isWithin("cylinder, position", 0.0537, 0.0054);
        Figure.mean(runs, run -> meanSquare(run, 50, 1)).root().matches("cylinder, axis", new Reference(3.3, 0.2, 4));
        Figure.mean(runs, run -> meanSquare(run, 50, 2))
                .root()
                .matches("cylinder, volume", new Reference(0.090, 0.002, 4));
    }

    /** The errors are of the position, the axis in degrees, and the volume. */
    private static Run trackCylinder(Estimator filter, Random random) {
        filter.reset();
        double[][] errors = new double[500][];
        for (int k = 1; k <= errors.length; k++) {
            RealVector centre =
                    new ArrayRealVector(values(2 * Math.sin(0.01 * k), 2 - 2 * Math.cos(0.01 * k), 0.004 * k));
            RealMatrix attitude = rotation(0.6 * Math.sin(0.01 * k), 0.5 - 0.5 * Math.cos(0.008 * k));
            double length = k < 200 ? 1 : k < 400 ? 1.5 : 0.5;
            double radius = k < 300 ? 0.3 : 0.4;
            RealVector reading = new ArrayRealVector(120);
            for (int i = 0; i < 20; i++) {
                double angle = random.nextDouble(2 * Math.PI);
                double[] own = values(
                        radius * Math.cos(angle), radius * Math.sin(angle), length * (random.nextDouble() - 0.5));
                reading.setSubVector(
                        3 * i,
                        centre.add(new ArrayRealVector(attitude.operate(own)))
                                .map(y -> y + 0.1 * random.nextGaussian()));
            }
            ok(filter.predict(1));
            ok(filter.update(0, reading.toArray(), 0));
            double[] x = Estimates.state(filter);
            errors[k - 1] = values(
                    centre.getDistance(new ArrayRealVector(x, 0, 3)),
                    Math.toDegrees(Math.acos(
                            Math.abs(rotation(x[6], x[7]).getColumnVector(2).cosine(attitude.getColumnVector(2))))),
                    Math.PI * (x[10] * x[10] * Math.abs(x[11]) - radius * radius * length));
        }
        return new Run(errors, false, 0);
    }

    private static RealMatrix rotation(double x, double y) {
        return MatrixUtils.createRealMatrix(new double[][] {
            {Math.cos(y), Math.sin(y) * Math.sin(x), Math.sin(y) * Math.cos(x)},
            {0, Math.cos(x), -Math.sin(x)},
            {-Math.sin(y), Math.cos(y) * Math.sin(x), Math.cos(y) * Math.cos(x)}
        });
    }
}
