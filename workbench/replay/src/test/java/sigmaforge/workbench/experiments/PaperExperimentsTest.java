package sigmaforge.workbench.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static sigmaforge.testing.Estimates.ok;
import static sigmaforge.testing.Estimates.values;
import static sigmaforge.workbench.experiments.Experiment.Start.PRIOR;
import static sigmaforge.workbench.experiments.Experiment.meanSquare;
import static sigmaforge.workbench.experiments.Experiment.rmse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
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
import sigmaforge.testing.Tier;
import sigmaforge.workbench.experiments.Experiment.Mean;
import sigmaforge.workbench.experiments.Experiment.Run;

/** The papers' experiments, against the figures of an independent calculation in NumPy. */
class PaperExperimentsTest {
    private static final double KNOT = 1.852 / 60;

    @ParameterizedTest
    @CsvSource({"noisy, houf, 2.35, 0.15", "noisy, nskf, 3.10, 0.17", "square, gif, 27.7, 0.5"})
    void lossesInTheDoubleWell(String sensor, String recipe, double percent, double error) {
        Mean.percentLost(new Experiment("double-well-" + sensor, "paper", 1000, 10_000).under(recipe, PRIOR))
                .matches(percent, error);
    }

    @ParameterizedTest
    @CsvSource({"'szego(points=2, published=true)', 0.059, 0.073", "szego, 0.035, 0.030"})
    void thePublishedSzegoRuleHarmsTheDuffingOscillator(String recipe, double first, double third) {
        List<Run> runs = new Experiment("duffing", "paper", 100, 300).under(recipe, PRIOR);
        rmse(runs, 0, 0).matches(first, 0.001);
        rmse(runs, 0, 2).matches(third, 0.001);
    }

    @ParameterizedTest
    @CsvSource({"ckf, 8.78", "oscl, 5.50"})
    void turningTheSimplexAvoidsTheHarmOfFarPoints(String recipe, double meanSquare) {
        int[] all = IntStream.range(0, 20).toArray();
        List<Run> runs = new Experiment("twenty-cosines", "paper", 20, 100)
                .under(
                        recipe,
                        (filter, random) -> ok(filter.setState(
                                DoubleStream.generate(() -> 0.1 + random.nextGaussian())
                                        .limit(20)
                                        .toArray(),
                                0)));
        Mean.of(runs.stream(), run -> meanSquare(run, 0, all) / 20)
                .shown("twenty cosines, MSE, " + recipe)
                .matches(meanSquare, 0.03);
    }

    @ParameterizedTest
    @CsvSource({"ckf, 0.45", "cqkf, 0.35", "houf, 0.35", "nskf, 0.30"})
    void bearingsOnlyFromAFastObserver(String recipe, double percent) {
        List<Run> runs = new Experiment("bearings-only", "fast", 1000, 2000)
                .under(recipe, (filter, random) -> startOnABearing(filter, random, Math.toRadians(2), false));
        Mean.percentLost(runs).shown("fast observer, % lost, " + recipe).matches(percent, 0.15);
        Mean.of(runs.stream().filter(run -> !run.lost()), run -> meanSquare(run, 29, 0, 1))
                .root()
                .shown("fast observer, final RMSE, " + recipe);
    }

    @ParameterizedTest
    @CsvSource({"0.0087, 3.08, 0.09", "0.0175, 3.28, 0.10", "0.0349, 3.81, 0.12"})
    void bearingsOnlyFromASlowObserver(double sd, double meanSquare, double error) {
        Experiment experiment = new Experiment("bearings-only", "slow", 500, 2000, "q=2.16e-5", "bearing_sd=" + sd);
        for (String recipe :
                Tier.isLong() ? List.of("oscl(order=1, rotated=false)", "oscl(order=4)", "ckf") : List.of("ckf")) {
            List<Run> runs = experiment.under(recipe, (filter, random) -> startOnABearing(filter, random, sd, true));
            Mean score = Mean.of(runs.stream(), run -> meanSquare(run, 0, 0, 1))
                    .shown("slow observer, MSE, " + sd + ", " + recipe);
            if (recipe.equals("ckf")) {
                score.matches(meanSquare, error);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"1, ckf, 2.02, 0.47", "1, gif, 2.02, 0.47", "10, ckf, 2.33, 0.65", "10, gif, 2.33, 0.63"})
    void aPassingPlatform(double widening, String recipe, double position, double velocity) {
        double sd = Math.toRadians(3);
        List<Run> runs = new Experiment("passing-platform", "paper", 500, 10_000).under(recipe, (filter, random) -> {
            double z = Math.atan2(20, 80) + Math.sqrt(1.0 / 6800 + sd * sd) * random.nextGaussian();
            double variance = 1 + Math.pow(Math.tan(z), -2) + 400 * sd * sd / Math.pow(Math.sin(z), 4);
            ok(filter.setState(values(20 / Math.tan(z), 0), 0));
            ok(filter.setCovariance(values(widening * variance, 0, 0, widening), 0));
        });
        String label = "passing platform, P0 times " + widening + ", " + recipe;
        List<Run> kept = runs.stream().filter(run -> !run.lost()).toList();
        Mean.percentLost(runs).shown(label + ", % lost");
        rmse(kept, 19, 0).shown(label + ", position").matches(position, 0.01);
        rmse(kept, 19, 1).shown(label + ", velocity").matches(velocity, 0.01);
    }

    @Test
    void degreeFiveGainsNothingOnAManoeuvre() {
        Experiment experiment = new Experiment("manoeuvre", "paper", 20, 200);
        List<Double> errors = new ArrayList<>();
        for (String recipe : List.of("ckf", "stroud5")) {
            List<Run> runs = experiment.under(recipe, PRIOR);
            errors.add(
                    rmse(runs, 0, 0, 2).shown("manoeuvre, position, " + recipe).value());
            rmse(runs, 0, 1, 3).shown("manoeuvre, velocity, " + recipe);
        }
        assertThat(errors.get(0)).isBetween(365.0, 380.0).isCloseTo(errors.get(1), withinPercentage(0.5));
    }

    @Test
    void axisSamplesFollowTheBicycleMoreCloselyThanTheUnscentedRule() {
        Experiment experiment = new Experiment("bicycle", "paper", 300, 1000);
        List<Double> medians = new ArrayList<>();
        for (String recipe : List.of("axis + augmented", "ukf(beta=0) + augmented")) {
            List<Run> runs = experiment.under(recipe, PRIOR);
            Mean.of(runs.stream(), run -> Math.max(meanSquare(run, 0, 0), meanSquare(run, 0, 1)) > 9 ? 100 : 0)
                    .shown("bicycle, % with a position RMSE above 3, " + recipe);
            double[] sorted = runs.stream()
                    .mapToDouble(run -> Math.sqrt(meanSquare(run, 0, 1)))
                    .sorted()
                    .toArray();
            medians.add(new Mean(sorted[sorted.length / 2], Double.NaN)
                    .shown("bicycle, median RMSE of b, " + recipe)
                    .value());
        }
        assertThat(medians).isSorted();
    }

    /** The guesses of range and speed are off by 2 km and 2 knots. The course is guessed too, or else points at the observer. */
    private static void startOnABearing(Estimator filter, Random random, double sd, boolean courseGuessed) {
        double courseSd = Math.PI / Math.sqrt(12);
        double bearing = Math.toRadians(80) + sd * random.nextGaussian();
        double range = Math.max(0.5, 5 + 2 * random.nextGaussian());
        double speed = (4 + 2 * random.nextGaussian()) * KNOT;
        double course = courseGuessed ? -2.44 + courseSd * random.nextGaussian() : bearing + Math.PI;
        RealMatrix polar = MatrixUtils.createRealMatrix(4, 4);
        polar.setSubMatrix(spread(bearing, 2, range * sd), 0, 0);
        polar.setSubMatrix(spread(course, 2 * KNOT, speed * courseSd), 2, 2);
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

    private static double[][] spread(double direction, double along, double across) {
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
        Mean.of(runs.stream(), run -> meanSquare(run, 50, 0)).root().shown("cylinder, position");
        Mean axis = Mean.of(runs.stream(), run -> meanSquare(run, 50, 1)).root().shown("cylinder, axis");
        Mean volume =
                Mean.of(runs.stream(), run -> meanSquare(run, 50, 2)).root().shown("cylinder, volume");
        axis.matches(3.3, 0.2);
        volume.matches(0.090, 0.002);
    }

    /** The errors are of the position, the axis in degrees, and the volume. */
    private static Run trackCylinder(Estimator filter, Random random) {
        filter.reset();
        double[][] errors = new double[500][];
        for (int k = 1; k <= errors.length; k++) {
            RealVector centre =
                    new ArrayRealVector(values(2 * Math.sin(0.01 * k), 2 - 2 * Math.cos(0.01 * k), 0.004 * k));
            RealMatrix turn = turn(0.6 * Math.sin(0.01 * k), 0.5 - 0.5 * Math.cos(0.008 * k));
            double length = k < 200 ? 1 : k < 400 ? 1.5 : 0.5;
            double radius = k < 300 ? 0.3 : 0.4;
            RealVector reading = new ArrayRealVector(120);
            for (int i = 0; i < 20; i++) {
                double angle = random.nextDouble(2 * Math.PI);
                double[] own = values(
                        radius * Math.cos(angle), radius * Math.sin(angle), length * (random.nextDouble() - 0.5));
                reading.setSubVector(
                        3 * i,
                        centre.add(new ArrayRealVector(turn.operate(own))).map(y -> y + 0.1 * random.nextGaussian()));
            }
            ok(filter.predict(1));
            ok(filter.update(0, reading.toArray(), 0));
            double[] x = Estimates.state(filter);
            errors[k - 1] = values(
                    centre.getDistance(new ArrayRealVector(x, 0, 3)),
                    Math.toDegrees(Math.acos(
                            Math.abs(turn(x[6], x[7]).getColumnVector(2).cosine(turn.getColumnVector(2))))),
                    Math.PI * (x[10] * x[10] * Math.abs(x[11]) - radius * radius * length));
        }
        return new Run(errors, false);
    }

    private static RealMatrix turn(double x, double y) {
        return MatrixUtils.createRealMatrix(new double[][] {
            {Math.cos(y), Math.sin(y) * Math.sin(x), Math.sin(y) * Math.cos(x)},
            {0, Math.cos(x), -Math.sin(x)},
            {-Math.sin(y), Math.cos(y) * Math.sin(x), Math.cos(y) * Math.cos(x)}
        });
    }
}
