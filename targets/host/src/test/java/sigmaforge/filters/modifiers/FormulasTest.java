package sigmaforge.filters.modifiers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static sigmaforge.testing.Estimates.covariance;
import static sigmaforge.testing.Estimates.ok;
import static sigmaforge.testing.Estimates.state;
import static sigmaforge.testing.Filters.underEach;
import static sigmaforge.testing.Recipes.inEachForm;
import static sigmaforge.testing.Recipes.join;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.hipparchus.linear.RealVector;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import sigmaforge.runtime.Estimator;

/** Each modifier gives, step by step and in every form, what its paper's formulas give. */
class FormulasTest {
    private static final int STEPS = 12;
    private static final List<Papers.Node> CUBATURE = Papers.axial(3, 1);

    @TestFactory
    Stream<DynamicTest> strongTracking() {
        return Stream.of(false, true)
                .flatMap(unitFree -> underEach(
                        inAllForms("ckf + strong_tracking(rho=0.95, beta=2, unit_free=" + unitFree + ")"),
                        Papers.MODEL,
                        filter -> {
                            List<Double> factors = new ArrayList<>();
                            follow(filter, (paper, y) -> factors.add(paper.strongTracking(y, 0.95, 2, unitFree)));
                            assertThat(factors).contains(1.0).anyMatch(f -> f > 1.5);
                        }));
    }

    @TestFactory
    Stream<DynamicTest> studentWithEachDeterministicRule() {
        double dof = 9;
        double k = dof / (dof - 2);
        String student = " + student(dof=9, process_dof=4, sensor_dof=3)";
        return Stream.of(
                        student(inAllForms("ckf" + student), Papers.axial(3, k), dof),
                        student(inEachForm("ukf(beta=0, kappa=1)" + student), Papers.axial(4, k), dof),
                        student(inEachForm("mcnamee5" + student), Papers.studentOfDegreeFive(dof), dof))
                .flatMap(tests -> tests);
    }

    @TestFactory
    Stream<DynamicTest> roundingRepairedAndAsPublished() {
        return Stream.of(false, true)
                .flatMap(published -> underEach(
                        inAllForms("ckf + rounding(levels=2, epsilon=0.3, published=" + published + ")"),
                        Papers.MODEL,
                        filter -> follow(filter, (paper, y) -> paper.rounding(y, 2, 0.3, published))));
    }

    @TestFactory
    Stream<DynamicTest> iteratedPosteriorLinearisation() {
        return underEach(
                inAllForms("ckf + iterated(times=3)"),
                Papers.MODEL,
                filter -> follow(filter, (paper, y) -> paper.posteriorLinearisation(y, 3)));
    }

    @TestFactory
    Stream<DynamicTest> informationAddsUpInEitherOrder() {
        return Stream.of(false, true)
                .flatMap(published -> underEach(
                        inEachForm("ckf + information(published=" + published + ")"), Papers.MODEL, filter -> {
                            Papers paper = new Papers(CUBATURE);
                            Random random = new Random(1);
                            for (int step = 0; step < STEPS; step++) {
                                ok(filter.predict(1));
                                paper.predict(1, 1);
                                RealVector[] readings = {
                                    noisy(Papers.near(paper.x), 0.3, random), noisy(Papers.far(paper.x), 0.3, random)
                                };
                                for (int sensor : new int[] {step % 2, 1 - step % 2}) {
                                    ok(filter.update(sensor, readings[sensor].toArray(), 0));
                                }
                                paper.information(readings[0], readings[1], !published);
                                assertSame(filter, paper, 1);
                            }
                        }));
    }

    /** With one sensor, the information form is the same filter as the others. */
    private static List<String> inAllForms(String recipe) {
        return join(inEachForm(recipe), inEachForm(recipe + " + information"));
    }

    private static Stream<DynamicTest> student(List<String> recipes, List<Papers.Node> rule, double dof) {
        return underEach(recipes, Papers.MODEL, filter -> {
            double c = (dof - 2) / dof;
            follow(filter, new Papers(rule), c, 4.0 / (4 - 2), (paper, y) -> paper.student(y, dof, 3));
        });
    }

    private static void follow(Estimator filter, BiConsumer<Papers, RealVector> update) {
        follow(filter, new Papers(CUBATURE), 1, 1, update);
    }

    /** Every fourth reading is far off. */
    private static void follow(
            Estimator filter, Papers paper, double c, double noise, BiConsumer<Papers, RealVector> update) {
        Random random = new Random(1);
        for (int step = 0; step < STEPS; step++) {
            ok(filter.predict(1));
            paper.predict(c, noise);
            RealVector reading = noisy(Papers.near(paper.x), step % 4 == 3 ? 1 : 0.2, random);
            ok(filter.update(0, reading.toArray(), 0));
            update.accept(paper, reading);
            assertSame(filter, paper, c);
        }
    }

    private static RealVector noisy(RealVector value, double sd, Random random) {
        return value.add(Papers.vector(sd * random.nextGaussian(), sd * random.nextGaussian()));
    }

    private static void assertSame(Estimator filter, Papers paper, double scalePerCovariance) {
        assertThat(state(filter)).containsExactly(paper.x.toArray(), within(1e-10));
        assertThat(covariance(filter))
                .containsExactly(
                        Arrays.stream(paper.p.getData())
                                .flatMapToDouble(Arrays::stream)
                                .map(scale -> scale / scalePerCovariance)
                                .toArray(),
                        within(1e-10));
    }
}
