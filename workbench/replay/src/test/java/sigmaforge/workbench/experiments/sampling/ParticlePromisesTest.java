package sigmaforge.workbench.experiments.sampling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static sigmaforge.testing.Estimates.held;
import static sigmaforge.testing.Estimates.ok;
import static sigmaforge.testing.Estimates.read;
import static sigmaforge.testing.Estimates.snapshot;
import static sigmaforge.testing.Estimates.state;
import static sigmaforge.testing.Estimates.values;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sigmaforge.codegen.recipe.Entry;
import sigmaforge.codegen.recipe.Families;
import sigmaforge.codegen.recipe.Modifiers;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.targets.host.compile.CompiledFilter;
import sigmaforge.testing.Bytecode;

/** What every {@link Estimator} promises, where the estimate is a set of particles or an ensemble. */
class ParticlePromisesTest {
    private static final Model CRAFT = Trials.model("""
            param spread = 0.1
            state heading : angle = 3.1 sd 0.1
            state attitude : quaternion = [0, 0, 0, 1] sd 0.05
            state level = 0 sd 1
            step {
              next heading = heading + 0.1 * dt   psd 1e-4
              next attitude = attitude * rotation([0, 0, 0.1] * dt)   psd 1e-4
              next level = level   sd spread
            }
            sensor compass {
              bearing : angle = heading   sd 0.1
              seen : quaternion = attitude   sd 0.05
            }
            sensor gauge {
              y = level   sd 1
              gate 0.999 recover after 2
              late up to 1 history 4
            }
            """);

    @ParameterizedTest
    @ValueSource(
            strings = {
                "particle(count=5000)",
                "particle(count=5000, variant=gaussian)",
                "particle(count=5000, variant=auxiliary, threshold=1)",
                "particle(count=5000, variant=rao_blackwellised)",
                "enkf(members=5000) + risk(mu=1e-6)"
            })
    void keepsThePromises(String recipe) {
        CompiledFilter compiled = CompiledFilter.of(Trials.generated(CRAFT, recipe));
        assertThat(Bytecode.methodSizes(compiled).values()).allMatch(size -> size < Bytecode.LONGEST_METHOD);
        wrapsAnglesAndQuaternions(compiled.newInstance());
        refusesWithoutATrace(compiled.newInstance(), compiled.newInstance());
        startsAgain(compiled.newInstance());
    }

    /** The heading passes π and the quaternion's first component 0. The prior and the reading have the same variance. */
    private static void wrapsAnglesAndQuaternions(Estimator filter) {
        ok(filter.predict(1));
        assertThat(filter.state(0)).isCloseTo(3.2 - 2 * Math.PI, within(0.01));
        assertThat(filter.covariance(0, 0)).isCloseTo(0.0101, within(0.001));
        double half = (Math.PI + 0.15) / 2;
        ok(read(filter, 3.1, -Math.cos(half), 0, 0, -Math.sin(half)));
        assertThat(filter.state(0)).isCloseTo(3.15 - 2 * Math.PI, within(0.01));
        assertThat(filter.state(1)).isCloseTo(Math.cos((Math.PI + 0.125) / 2), within(0.003));
        assertThat(filter.state(4)).isCloseTo(1, within(0.01));
        assertThat(filter.covariance(3, 3)).isCloseTo(0.00127, within(0.0003));
        assertThat(filter.innovation(0, 0)).isCloseTo(-0.1, within(0.01));
        assertThat(filter.nis(0)).isCloseTo(0.99, within(0.15));
        ok(read(filter, 3.15, Double.NaN, 0, 0, 1));
        assertThat(filter.covariance(0, 0)).isCloseTo(0.0033, within(0.0006));
        assertThat(filter.innovation(0, 3)).isZero();
    }

    /** One filter meets refusals and is saved, the other does not, and both go on with the same bits. */
    private static void refusesWithoutATrace(Estimator disturbed, Estimator undisturbed) {
        ok(disturbed.predict(1));
        assertThat(disturbed.update(1, values(50), 0)).isEqualTo(Status.REJECTED);
        ok(disturbed.setParam(0, -1));
        assertThat(disturbed.predict(1)).isEqualTo(Status.NEGATIVE_SPREAD);
        ok(disturbed.setParam(0, 0.1));
        assertThat(disturbed.predict(1e308)).isEqualTo(Status.UNDEFINED);
        double[] saved = snapshot(disturbed);
        disturbed.reset();
        ok(disturbed.restore(saved, 0));
        ok(disturbed.predict(1));
        ok(disturbed.updateLate(1, 1, values(0.5), 0));
        ok(undisturbed.predict(1));
        ok(undisturbed.update(1, values(0.5), 0));
        ok(undisturbed.predict(1));
        assertThat(held(disturbed)).isEqualTo(held(undisturbed));
    }

    private static void startsAgain(Estimator filter) {
        assertThat(state(filter)).containsExactly(3.1, 0, 0, 0, 1, 0);
        ok(filter.setState(values(1, 1, 0, 0, 0, 7), 0));
        ok(filter.setCovariance(
                IntStream.range(0, 25).mapToDouble(i -> i % 6 == 0 ? 0.04 : 0).toArray(), 0));
        assertThat(filter.state(5)).isEqualTo(7);
        ok(filter.predict(1));
        assertThat(filter.state(5)).isCloseTo(7, within(0.02));
        assertThat(filter.covariance(4, 4)).isCloseTo(0.05, within(0.005));
        assertThat(IntStream.range(0, 3).mapToObj(k -> filter.update(1, values(27), 0)))
                .containsExactly(Status.REJECTED, Status.REJECTED, Status.OK);
        assertThat(filter.state(5)).isCloseTo(27, within(0.5));
    }

    @Test
    void theOnlyModifierOfAnotherFamilyIsRiskOnAnEnsemble() {
        for (Entry<?> family : Families.ALL) {
            for (Entry<?> modifier : Modifiers.ALL) {
                String recipe = family.name() + " + " + modifier.name();
                if (!recipe.equals("enkf + risk")) {
                    assertThatThrownBy(() -> Trials.generated(CRAFT, recipe))
                            .isInstanceOf(BadInputException.class)
                            .hasMessageContaining("cannot go with " + family.name() + ": ");
                }
            }
        }
    }

    @Test
    void weightsVanishOnlyWhereTheReadingIsImpossible() {
        Estimator filter = Trials.filter("""
                state x = 1 sd 1
                step every 1 { next x = sqrt(x)^2 }
                sensor box { y ~ uniform(x - 1, x + 1) }
                sensor bell { y = x   sd 0.01 }
                """, "particle(count=20000)");
        double[] before = held(filter);
        assertThat(read(filter, 100)).isEqualTo(Status.WEIGHTS_VANISHED);
        assertThat(held(filter)).isEqualTo(before);
        assertThat(filter.count(0, Status.WEIGHTS_VANISHED)).isOne();
        ok(filter.predict(1));
        assertThat(filter.state(0)).as("the mean of those that have a root").isCloseTo(1.2876, within(0.03));
        ok(filter.update(1, values(1000), 0));
        assertThat(filter.state(0)).as("the largest particle").isBetween(4.0, 7.0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"enkf(members=20000)", "particle(count=20000, variant=gaussian)"})
    void boundsHoldEveryPoint(String recipe) {
        Model model = Trials.model("""
                state x = 0 in 0 .. sd 1
                step every 1 { next x = sqrt(x)^2 }
                sensor s { y = x   sd 0.1 }
                """);
        Estimator filter = Trials.filter(model, recipe);
        ok(filter.predict(1));
        assertThat(filter.state(0)).isCloseTo(1 / Math.sqrt(2 * Math.PI), within(0.02));
        ok(read(filter, -1));
        assertThat(filter.state(0)).isBetween(0.0, 0.01);
        assertThat(filter.setState(values(-1), 0)).isEqualTo(Status.OUT_OF_RANGE);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            particle + sqrt | state x = 0 sd 1 | 'sqrt' cannot go with particle
            enkf + iterated | state x = 0 sd 1 | takes only risk
            particle | state x = 0 sd 1; sensor s { y = x } | 'y' has none
            particle | state x = 0 sd 1; step using ekf { next x = x } | cannot have a method of its own
            ekf | state x = 0 sd 1; step using enkf { next x = x } | applies to the whole filter
            particle(variant=rao_blackwellised) | state x = 0 sd 1; step { next x = x^2 } | no state of this model is linear
            particle(count=1000000) | state x : vector(9) = 0 sd 1 | past the limit of 8,000,000
            hmm | state x = 0 sd 1 | 'x' is not
            enkf | state m : vector(2) ~ categorical([0.5, 0.5]) | off its values
            hmm | state m ~ categorical([0.5, 0.5]) | a discrete state is a vector
            hmm | state m : vector(3) ~ categorical([0.5, 0.5]) | there are 2 probabilities
            hmm | state m : vector(2) ~ categorical([1, 0]); step { next m = 2 * m } | must be categorical
            hmm | state m : vector(2) ~ categorical([1, 0]); step { next m ~ categorical([[0.9, 0.2], [0.1, 0.8]], given=m) } | row 0 sum to 1.1
            enkf | state x = 0 in 1 .. 2 sd 1 | outside its bounds
            enkf | state a : angle = 0 in -1 .. 1 sd 1 | has no bounds
            """)
    void aRefusalSaysWhy(String recipe, String lines, String reason) {
        assertThatThrownBy(() -> Trials.generated(Trials.model(lines.replace("; ", "\n")), recipe))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(reason);
    }
}
