package sigmaforge.modeldsl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.model.Block;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Noise;
import sigmaforge.modeldsl.model.Recipe;
import sigmaforge.modeldsl.model.Scenario;
import sigmaforge.modeldsl.model.Sensor;
import sigmaforge.modeldsl.model.Type;
import sigmaforge.modeldsl.model.Variable;

class ModelReaderTest {
    private static final String TUNABLE = "param gain [km] = 2 in 1..3 | state p : vector(2) [cm] = gain sd 1";

    @Test
    void equationsFollowTheStatesAndNoisesFollowTheText() {
        Block step = Models.model("""
                step
                {
                  next q = q * rotation(w)   sd [1, 2, 3]
                  noise w : vector(3) psd 2
                  next a = a
                }
                state a : angle sd 1
                state q : quaternion = [0, 3, 0, 4] sd 1
                """).step().block();
        assertThat(step.targets()).extracting(Variable::name).containsExactly("a", "q");
        assertThat(step.noises()).extracting(noise -> noise.variable().name()).containsExactly("q_noise", "w");
        Noise added = step.equations().get(1).added().orElseThrow();
        assertThat(added.variable().type()).isEqualTo(Type.vector(3));
        assertThat(Models.covariance(added.spread(), Map.of())).containsExactly(1, 0, 0, 0, 4, 0, 0, 0, 9);
        assertThat(Models.covariance(step.noises().get(1).spread(), Map.of("dt", 3.0))[0])
                .isEqualTo(6);
    }

    @Test
    void valuesStartAtZeroOrNoRotationAndFourNumbersAreNormalised() {
        Model model =
                Models.model("input u : vector(2) | input r : quaternion | state q : quaternion = [0, 3, 0, 4] sd 0");
        assertThat(model.inputs().get(0).initial()).containsExactly(0.0, 0.0);
        assertThat(model.inputs().get(1).initial()).containsExactly(1.0, 0.0, 0.0, 0.0);
        assertThat(Models.values(model.states().get(0).mean(), Map.of()))
                .containsExactly(new double[] {0, 0.6, 0, 0.8}, within(1e-15));
        assertThat(model.prior().covariance()).hasSize(3);
        assertThat(model.step().block().equations().get(0).value()).isEqualTo(Variable.symbols(model.stateVariables()));
    }

    @Test
    void aFixedStepMakesDtAConstantEverywhere() {
        Model model = Models.model(
                "state x sd dt | step every period { next x = x } | sensor s { z = dt } | const period [ms] = 250");
        assertThat(model.dt().value()).isEqualTo(0.25);
        assertThat(model.sensors().get(0).block().equations().get(0).value()).containsExactly(model.dt());
    }

    @Test
    void onlySpreadsThatCanChangeHaveMagnitudes() {
        Model model = Models.model(
                "param s = 1 | state a sd 2 | state b : vector(2) sd s | state c : vector(2) cov [[1, 1], [1, 1]]");
        assertThat(model.prior().magnitudes()).extracting(Expr::name).containsExactly("s");
        assertThat(Models.covariance(model.prior(), Map.of("s", 3.0)))
                .containsExactly(4, 0, 0, 0, 0, 0, 9, 0, 0, 0, 0, 0, 9, 0, 0, 0, 0, 0, 1, 1, 0, 0, 0, 1, 1);
    }

    @Test
    void aCovarianceGivenAtRunTimeIsReadFromItsLowerTriangle() {
        String lines = "state p : vector(2) sd 1 | sensor s { input R : matrix(2, 2) | z : vector(2) = p cov @ }";
        Noise noise = Models.model(lines.replace("@", "R"))
                .sensors()
                .get(0)
                .block()
                .noises()
                .get(0);
        assertThat(Models.covariance(noise.spread(), Map.of("R[0,0]", 4.0, "R[1,0]", 2.0, "R[1,1]", 3.0)))
                .containsExactly(4, 2, 2, 3);
        assertThatThrownBy(() -> Models.model(lines.replace("@", "[[1, dt], [0, 1]]")))
                .hasMessageContaining("not symmetric");
    }

    @Test
    void readsGatesLatenessAndComments() {
        Model model = ModelReader.read("m", """
                # Two lines
                # of heading.

                model M # not this
                # Above.
                state x sd 1
                sensor s { # At the end.
                  z = x sd 1
                  gate 99 [%] recover after 20
                  late up to 500 [ms] history 200
                }""", List.of()).model();
        Sensor sensor = model.sensors().get(0);
        assertThat(sensor.gate()).hasValue(new Sensor.Gate(0.99, OptionalInt.of(20), OptionalDouble.empty()));
        assertThat(sensor.late()).hasValue(new Sensor.Late(0.5, OptionalInt.of(200)));
        assertThat(List.of(model.comment(), model.stateVariables().get(0).comment(), sensor.comment()))
                .containsExactly("Two lines\nof heading.", "Above.", "At the end.");
    }

    @Test
    void readsAScenario() {
        Model model = Models.model("""
                param k [km] = 1
                input u [km]
                input w [km] = 7
                state x [km] sd 1
                state q : quaternion sd 1
                step every 0.5 { next x = x + u + w + k | next q = q }
                sensor a { input mark [km] | y [km] = x - mark | z [km] = x }
                sensor b { input mark [m] | y = x - mark }
                sensor c { y = x }
                scenario s {
                  duration 2 [min]
                  input u = 2 * sin(1 [rad/s] * t)
                  input a.mark = u + w + 1 [m/s] * dt
                  input b.mark = 3
                  truth x = 4
                  set k = 5
                  sample b every 1
                  sample c never
                  outliers a probability 5 [%] scale 20 to 9
                  dropouts a from 1 [min]
                  delay a by 200 [ms] from 1 to 2
                  bias a.z by 2
                  lost when abs(error(x)) > 1
                  lost when error(q[2]) > error(q)[0]
                }
                """);
        Scenario scenario = model.scenarios().get(0);
        double forever = Double.POSITIVE_INFINITY;
        Expr bias = model.time().graph().constant(2000);
        assertThat(List.of(scenario.duration(), scenario.tick())).containsExactly(120.0, 0.5);
        assertThat(Models.values(List.copyOf(scenario.inputs().values()), Map.of("t", Math.PI / 2)))
                .containsExactly(2000, 9000.5, 3);
        assertThat(scenario.truth().values()).extracting(Expr::value).containsExactly(4000.0);
        assertThat(scenario.params().values()).containsExactly(5000.0);
        assertThat(scenario.samplings())
                .containsExactly(
                        new Scenario.Sampling(
                                0,
                                0.5,
                                List.of(
                                        new Scenario.Fault(new Scenario.Outliers(0.05, 20), 0, 9),
                                        new Scenario.Fault(new Scenario.Dropout(1), 60, forever),
                                        new Scenario.Fault(new Scenario.Delay(0.2), 1, 2),
                                        new Scenario.Fault(new Scenario.Bias(1, List.of(bias)), 0, forever))),
                        new Scenario.Sampling(1, 1, List.of()));
        Scenario.Loss loss = scenario.loss().orElseThrow();
        assertThat(loss.errors()).hasSize(4);
        assertThat(Models.values(
                        List.of(loss.condition()), Map.of("error(x)", 0.5, "error(q)[0]", 1.0, "error(q)[2]", 2.0)))
                .containsExactly(1);
    }

    @Test
    void readsRecipes() {
        Recipe recipe = ModelReader.recipe("ukf(kappa=-1, published=true) + inverse(observer=cqkf(order=3))");
        assertThat(recipe.method().arguments().get(0).value()).isEqualTo(new Recipe.Numeric(-1));
        Recipe.Term observer =
                ((Recipe.Named) recipe.modifiers().get(0).arguments().get(0).value()).term();
        assertThat(observer.name()).isEqualTo("cqkf");
        assertThat(observer.arguments().get(0).value()).isEqualTo(new Recipe.Numeric(3));
        assertThat(Models.model("state x sd 1").recipe().modifiers())
                .extracting(Recipe.Term::name)
                .containsExactly("sqrt");
        assertThatThrownBy(() -> ModelReader.recipe("ekf +"))
                .hasMessageStartingWith("--filter:1:6: error: expected a name");
        assertThatThrownBy(() -> ModelReader.recipe(" ")).hasMessageContaining("the recipe is empty");
    }

    @Test
    void settingsCountInTheDeclaredUnit() {
        Model model = Models.model(TUNABLE, "gain=1", "p=[1, 2 [m]]", "gain = 3");
        assertThat(model.params())
                .containsExactly(new Model.Param(model.paramVariables().get(0), List.of(3000.0), 1000, 3000, false));
        assertThat(model.states().get(0).mean()).extracting(Expr::value).containsExactly(0.01, 2.0);
    }

    @Test
    void badSettingsAreLocated() {
        assertThat(Models.errors(TUNABLE + " | const c = 1", "gian=1", "gain=4", "p=[1,2,3]", "c=2", "p", "gain=1 +"))
                .allMatch(error -> error.at().file().equals("--set"))
                .extracting(Models::brief)
                .containsExactlyInAnyOrder(
                        "1:1 the model has no param or state 'gian' (did you mean 'gain'?)",
                        "1:6 'gain' is outside its bounds (line 1 allows 1.0 .. 3.0)",
                        "1:3 the value of 'p' must be a vector(2), but this is a vector(3)",
                        "1:1 the model has no param or state 'c' ('c' is declared with 'const'; make it a param)",
                        "1:1 expected name=value (set a vector as a whole: name=[1,2,3])",
                        "1:9 expected a value after '+' (a line goes on only while a bracket is open)");
    }

    @Test
    void theFingerprintFollowsWhatDefinesTheFilter() {
        long plain = Models.model(TUNABLE).fingerprint();
        String dressed = "# Hello.\n\n" + TUNABLE.replace(" = ", "\t=")
                + " # There.\nfilter ekf\nscenario s { duration 1 | every 1 }";
        assertThat(Models.model(dressed).fingerprint()).isEqualTo(plain);
        assertThat(Models.model(TUNABLE.replace("sd 1", "sd 2")).fingerprint()).isNotEqualTo(plain);
        assertThat(Models.model(TUNABLE, "gain=3", "p=1").fingerprint())
                .isNotEqualTo(plain)
                .isEqualTo(Models.model(TUNABLE, "p = 1", "gain=3").fingerprint());
    }

    @Test
    void theFingerprintIsTheSameInEveryRelease() {
        // printf 'state x sd 1 ; model M ; --set x = 2' | sha256sum
        assertThat(Models.model("state x sd 1", "x=2").fingerprint()).isEqualTo(0xf434624ecadd751cL);
    }
}
