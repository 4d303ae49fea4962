package sigmaforge.workbench.tune;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import sigmaforge.codegen.algorithm.filter.Design;
import sigmaforge.codegen.recipe.Catalogue;
import sigmaforge.codegen.support.Progress;
import sigmaforge.modeldsl.ModelReader;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.testing.Filters;
import sigmaforge.testing.Project;
import sigmaforge.testing.Recipes;
import sigmaforge.testing.Tier;
import sigmaforge.workbench.rows.Row;
import sigmaforge.workbench.rows.StoredRows;
import sigmaforge.workbench.simulate.Simulation;
import sigmaforge.workbench.tune.objective.FilterObjective;
import sigmaforge.workbench.tune.objective.Fit;
import sigmaforge.workbench.tune.objective.Objective;
import sigmaforge.workbench.tune.objective.ObjectiveValue;
import sigmaforge.workbench.tune.objective.Recording;
import sigmaforge.workbench.tune.objective.TunedParam;
import sigmaforge.workbench.tune.smoothed.FixedPointLikelihood;

/** Generated derivatives against differences of the objective, whose values are held to references elsewhere. */
class GradientTest {
    private static final boolean FULL = Tier.isLong();

    /** Angles across half a turn, units, two sensors, a gate that recovers, and params in the prior and the dynamics. */
    private static final String ROVER = """
            model Rover
            param range_sd [cm] = 5 in 0.1 .. 100
            param start [m] = 3 in -10 .. 10
            param skid_sd [deg/s] = 3 in 0 .. 50
            param pace = 1 in 0.5 .. 2
            state east [m] = start sd 0.3
            state north [ft] = -2 sd 1
            state heading : angle [deg] = 170 sd 6
            step {
              noise slip [m/s] sd 0.1
              noise skid [deg/s] sd skid_sd
              next east = east + (pace * 1 [m/s] + slip) * cos(heading) * dt   psd 1e-3
              next north = north + (pace * 1 [m/s] + slip) * sin(heading) * dt   psd 1e-2
              next heading = heading + (25 [deg/s] + skid) * dt
            }
            sensor laser {
              range [m] = hypot(12 [m] - east, north)   sd range_sd
              bearing : angle [deg] = atan2(-north, 12 [m] - east) - heading   sd 2
              gate 0.99 recover after 3
            }
            sensor compass { course : angle = heading   sd 0.1 }
            scenario drive {
              duration 5 [s]
              every 0.1 [s]
              bias laser.range by 0.6 from 3 [s]
            }
            """;

    private static final String ATTITUDE = """
            model Attitude
            param gyro_sd = 0.05 in 0 .. 1
            param spin : vector(3) = [1, -2, 0.5] in -5 .. 5
            param star_sd = 0.02 in 0 .. 1
            state q : quaternion = [0.5, 0, 0, 0.866] sd 0.1
            step { next q = q * rotation(spin * dt)   sd gyro_sd * dt }
            sensor gravity { down : vector(3) = rotate(conjugate(q), [0, 0, 1])   sd 0.1 }
            sensor stars { seen : quaternion = q   sd star_sd }
            scenario tumble {
              duration 3
              every 0.1
              sample stars every 0.5
            }
            """;

    private static final String FLOW = """
            model Flow
            param decay = 2 in 0 .. 10
            param density = 0.1 in 0 .. 10
            param power = 1.2 in 1 .. 2
            state x = 1 sd 0.2
            state v = 1 sd 0.5
            flow substep 0.1 {
              der x = v
              der v = 0.5 - decay * v - %s   psd density
            }
            sensor finder { range = power * x   sd 0.2 ^ power }
            scenario run {
              duration 6
              every 0.3
            }
            """;

    /** Large enough for the runtime's kernels to take the place of straight-line code. */
    private static final String DENSE = """
            model Dense
            param gain = 0.9 in 0 .. 1
            param q = 0.1 in 0 .. 1
            param r = 0.3 in 0 .. 1
            const mixing = %s
            state x : vector(12) = 0.2 sd 1
            step { next x = gain * mixing * sin(x)   sd q }
            sensor all { y : vector(12) = mixing * x + 0.1 * x^2   sd r }
            scenario run {
              duration 12
              every 1
            }
            """.formatted(IntStream.range(0, 12)
            .mapToObj(i -> IntStream.range(0, 12)
                    .mapToObj(j -> Math.sin(1.0 + i * j + 2 * i) / 4)
                    .toList())
            .toList());

    private static final String MODES = """
            model Modes
            param stay = 0.8 in 0 .. 1
            param gap = 2 in 0 .. 5
            state mode : vector(2) ~ categorical([0.6, 0.4])
            step every 1 { next mode ~ categorical([[stay, 1 - stay], [0.3, 0.7]], given=mode) }
            sensor probe { level ~ student(dof=4, mean=dot([0, gap], mode), scale=1) }
            scenario run { duration 40 }
            """;

    private static final String LINEAR = FLOW.formatted("x");
    private static final String SWINGING = FLOW.formatted("sin(x)");

    private record Case(String text, String recipe, Fit fit) {}

    @TestFactory
    Stream<DynamicTest> theGradientIsTheDerivativeOfTheObjective() {
        List<Case> cases = new ArrayList<>(List.of(
                new Case(ROVER, "cqkf + sqrt", Fit.READINGS),
                new Case(ROVER, "ekf + iterated(times=3) + student", Fit.READINGS),
                new Case(ATTITUDE, "ekf", Fit.TRUTH),
                new Case(SWINGING, "ukf + information", Fit.ERROR),
                new Case(LINEAR, "kf + information(prior=false) + sqrt", Fit.READINGS),
                new Case(DENSE, "ckf + sqrt", Fit.READINGS),
                new Case(MODES, "hmm", Fit.READINGS)));
        if (FULL) {
            Stream.of(ATTITUDE, SWINGING, DENSE)
                    .forEach(text -> cases.add(new Case(text, "ekf + information(prior=false) + sqrt", Fit.READINGS)));
            Recipes.DEFAULTS.forEach(recipe -> cases.add(new Case(ROVER, recipe, Fit.READINGS)));
            for (String text : List.of(ROVER, ATTITUDE, LINEAR, SWINGING, DENSE)) {
                Stream.of(
                                "ekf",
                                "ukf + sqrt",
                                "ckf + augmented",
                                "ckf + information",
                                "ekf + information + sqrt",
                                "ckf + iterated(times=3)",
                                "ckf + risk(mu=0.002)",
                                "ckf + strong_tracking",
                                "ckf + rounding",
                                "sif(draws=3) + student")
                        .forEach(recipe -> cases.add(new Case(text, recipe, Fit.READINGS)));
                Stream.of(Fit.ERROR, Fit.TRUTH).forEach(fit -> cases.add(new Case(text, "ckf + sqrt", fit)));
            }
        }
        return cases.stream().map(one -> DynamicTest.dynamicTest(name(one), () -> check(one)));
    }

    /** Holding the trajectory fixed would miss by far more than the tolerance, most of all for Ricker's map. */
    @TestFactory
    Stream<DynamicTest> theFixedPointsGradientIsTheDerivativeOfItsLikelihood() {
        String ricker = Project.text(Project.root().resolve("examples/papers/ricker.ssm"))
                .replace("128 [s]", "30 [s]");
        List<Case> cases = new ArrayList<>(List.of(new Case(ricker, "ckf + sqrt + iterated", Fit.READINGS)));
        if (FULL) {
            Stream.of(ROVER, ATTITUDE, LINEAR, SWINGING, DENSE)
                    .forEach(text -> Stream.of("ekf", "ckf + sqrt")
                            .forEach(recipe -> cases.add(new Case(text, recipe, Fit.READINGS))));
        }
        return cases.stream()
                .map(one -> DynamicTest.dynamicTest(name(one), () -> {
                    Model model = Filters.model(one.text());
                    List<TunedParam> unknowns = TunedParam.select(model, List.of());
                    double[] start =
                            unknowns.stream().mapToDouble(TunedParam::start).toArray();
                    compare(
                            one,
                            unknowns,
                            new FixedPointLikelihood(
                                    ModelReader.recipe(one.recipe()),
                                    unknowns,
                                    List.of(gappy(model)),
                                    values -> values,
                                    start),
                            1e-4);
                }));
    }

    private static String name(Case one) {
        return one.text()
                        .lines()
                        .filter(line -> line.startsWith("model"))
                        .findFirst()
                        .orElseThrow() + " under " + one.recipe() + ", fitted to " + one.fit();
    }

    private static void check(Case one) {
        Model model = Filters.model(one.text());
        List<TunedParam> unknowns = TunedParam.select(model, List.of());
        Design design = Catalogue.resolve(model, ModelReader.recipe(one.recipe()), Progress.UNSEEN)
                .design();
        compare(one, unknowns, new FilterObjective(design, unknowns, List.of(gappy(model)), one.fit(), true), 1e-6);
    }

    /** The share is that of the differences' step, and of the error that is allowed. */
    private static void compare(Case one, List<TunedParam> unknowns, Objective objective, double share) {
        double[] values =
                unknowns.stream().mapToDouble(unknown -> 1.03 * unknown.start()).toArray();
        ObjectiveValue exact = objective.at(values);
        for (int i = 0; i < values.length; i++) {
            double step = share * values[i];
            double[] above = values.clone();
            double[] below = values.clone();
            above[i] += step;
            below[i] -= step;
            double difference = (objective.value(above) - objective.value(below)) / (2 * step);
            assertThat(Math.abs(difference)).as(name(one)).isGreaterThan(1e-3);
            assertThat(exact.gradient().getEntry(i))
                    .as("%s, in %s", name(one), unknowns.get(i).name())
                    .isCloseTo(difference, within(share * (Math.abs(difference) + 1 / Math.abs(values[i]))));
        }
    }

    /** The scenario, with some of its channels and truths absent. */
    private static Recording gappy(Model model) {
        Simulation simulation = Simulation.of(model, null, 3);
        StoredRows rows = new StoredRows(simulation.layout());
        int count = 0;
        while (simulation.next()) {
            Row row = simulation.row().copy();
            for (int i = rows.layout().inputSize(); i < row.values().length; i++) {
                row.values()[i] = ++count % 17 % 7 == 6 ? Double.NaN : row.values()[i];
            }
            rows.add(row);
        }
        return new Recording(rows, () -> fail("the rows are in order"));
    }
}
