package sigmaforge.modeldsl;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sigmaforge.modeldsl.diagnostics.Diagnostic;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Model.Input.Timing;
import sigmaforge.modeldsl.model.Sensor;

/** The words that qualify inputs, params and sensors. */
class QualifiersTest {
    /** Each capital stands for a name. */
    private static final String EVERY_PLACE = """
            const A = 2
            param B = 1 in 0 .. A known
            input C = A averaged stale after A
            input D accumulated
            state E = A sd B
            step {
              next E = E + if(stale(C), 0, C) * dt + D   sd B
            }
            sensor F {
              input G
              H = E * G   sd A
              when G > A and not started(F) or read(H) < E
              gate 0.99 recover after A [s]
            }
            """;

    @Provide
    Arbitrary<List<String>> names() {
        return Arbitraries.shuffle("averaged", "accumulated", "known", "stale", "after", "when", "read", "started");
    }

    @Property(tries = 100, seed = "15")
    void everyWordServesAsANameInEveryPlace(@ForAll("names") List<String> names) {
        String text = EVERY_PLACE;
        for (int i = 0; i < names.size(); i++) {
            text = text.replace(Character.toString('A' + i), names.get(i));
        }
        CheckedModel checked = Models.check(text);
        Model model = checked.model();

        assertThat(checked.warnings()).isEmpty();
        assertThat(model.params().get(0).max()).isEqualTo(2);
        assertThat(model.params().get(0).known()).isTrue();
        assertThat(model.inputs()).extracting(Model.Input::timing).containsExactly(Timing.AVERAGED, Timing.ACCUMULATED);
        assertThat(model.inputs().get(0).stale().orElseThrow().after()).isEqualTo(2);
        Sensor sensor = model.sensors().get(0);
        assertThat(sensor.channels().get(0).name()).isEqualTo(names.get(7));
        assertThat(sensor.when().orElseThrow().started()).containsOnlyKeys(names.get(5));
        assertThat(sensor.gate().orElseThrow().recoverAfterSeconds()).hasValue(2);
    }

    @Test
    void aHelperHidesTheFunctionOfItsName() {
        Model model = Models.model("fn read(a) = 2 * a | fn stale(a) = a + 1 | state x sd 1 | let b = read(stale(3))");
        assertThat(Models.lastLet(model).get(0).value()).isEqualTo(8);
    }

    @Test
    void knownAfterAnOpenRangeIsABoundOnlyIfTheModelDefinesIt() {
        assertThat(Models.model("param p = 1 in 0 .. known | state x sd p").params())
                .allMatch(param -> param.known() && param.max() == Double.POSITIVE_INFINITY);
        assertThat(Models.model("param p = 1 in 0 .. known | const known = 3 | state x sd p")
                        .params())
                .allMatch(param -> !param.known() && param.max() == 3);
    }

    @Test
    void aRecoveryComesAfterATimeOnlyIfItHasAUnit() {
        assertThat(gate("20")).isEqualTo(new Sensor.Gate(0.9, OptionalInt.of(20), OptionalDouble.empty()));
        assertThat(gate("1 [s] / dt").recoverAfter()).hasValue(4);
        assertThat(gate("2 [min]").recoverAfterSeconds()).hasValue(120);
        assertThat(gate("8 * dt").recoverAfterSeconds()).hasValue(2);
        assertThat(gate("1 / 2 [s]").recoverAfterSeconds()).hasValue(0.5);
    }

    private static Sensor.Gate gate(String after) {
        return Models.model(
                        "state x sd 1 | step every 0.25 { next x = x } | sensor s { z = x sd 1 | gate 0.9 recover after "
                                + after + " }")
                .sensors()
                .get(0)
                .gate()
                .orElseThrow();
    }

    @Test
    void eachWordChangesTheFingerprint() {
        String text =
                "param p = 1 %s | input u %s | state x sd p | sensor s { z = x + u sd 1 | gate 0.9 recover after 2 %s }";
        assertThat(Stream.of(
                                "::",
                                "known::",
                                ":averaged:",
                                ":accumulated:",
                                ":stale after 1:",
                                ":stale after 2:",
                                "::[s]",
                                ":: | when u > 0",
                                ":: | when u > 1")
                        .map(words -> Models.model(text.formatted((Object[]) words.split(":", -1)))
                                .fingerprint()))
                .doesNotHaveDuplicates();
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            true;  [m];               step;           x + u
            true;  [mm];              step;           x + gain * u * cos(h)
            true;  [m];               step;           x + u / dt * dt
            true;  [m] stale after 1; step;           x - u + 2 [m/s] * dt
            true;  [m];               step every 0.1; x + u * cos(h)
            false; [m] accumulated;   step;           x + u
            false; [m/s];             step;           x + u * dt
            false; [m/s];             step every 1;   x + u * dt
            false; [m];               step;           u
            false; [m];               step;           x + (u - x) * (1 - exp(-dt / 1 [s]))
            false; [m];               step every 1;   x + (u - x) * (1 - exp(-dt / 1 [s]))
            false; [m];               step;           if(u > 0, 0, x)
            """)
    void warnsOfAHeldInputThatIsUsedAsAnAmount(boolean warns, String input, String header, String next) {
        List<String> help = Models.check(
                        "param gain = 0.9 | input u " + input + " | state x [m] sd 1 | state h : angle sd 1 | " + header
                                + " { next x = " + next + " | next h = h }")
                .warnings()
                .stream()
                .map(Diagnostic::help)
                .filter(text -> text.contains("'accumulated'"))
                .toList();
        assertThat(help).hasSize(warns ? 1 : 0);
    }

    @Test
    void anAmountIsFoundInATurnButNotInWhatOnlySteersIt() {
        assertThat(Models.check("""
                input turn : vector(3)
                input way accumulated
                input steer
                state q : quaternion sd 1
                state h : angle sd 1
                step {
                  next q = q * rotation(turn)
                  next h = h + way * tan(steer)
                }
                sensor s { z = h + euler(q)[0] sd 1 }
                """).warnings())
                .extracting(Models::brief)
                .singleElement()
                .asString()
                .startsWith("1:7 the input 'turn' is used as an amount");
    }

    @Test
    void warnsOfSensorsThatWaitForEachOther() {
        String text =
                "state x sd 1 | sensor a { z = x sd 1 | when started(b) %s } | sensor b { y = x sd 1 | when started(a) and x > 0 }";
        assertThat(Models.check(text.formatted("")).warnings())
                .extracting(warning -> warning.at().line())
                .containsExactly(3, 5);
        assertThat(Models.check(text.formatted("or t > 5")).warnings()).isEmpty();
    }

    @Test
    void noExampleIsWarnedOfAnAmount() throws IOException {
        try (Stream<Path> files = Files.walk(Models.ROOT.resolve("examples"))) {
            for (Path file :
                    files.filter(path -> path.toString().endsWith(".ssm")).toList()) {
                assertThat(ModelReader.read(file.toString(), Files.readString(file), List.of())
                                .warnings())
                        .noneMatch(warning -> warning.help().contains("accumulated"));
            }
        }
    }
}
