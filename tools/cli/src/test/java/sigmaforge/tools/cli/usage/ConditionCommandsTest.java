package sigmaforge.tools.cli.usage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import sigmaforge.testing.Project;

/** What the commands make of skipped readings, recoveries and protections. */
class ConditionCommandsTest extends CommandFixture {
    private static final String DEPTH = """
            model Depth
            param noise_sd = 1 in 0.01 .. 100
            state x = 40 sd 5
            step { next x = x   psd 0.01 }
            sensor sonar {
              z = x   sd noise_sd
              when read(z) > 0
              gate 0.9999 recover after 3
              late up to 2 [s]
            }
            """;

    /** A log in which the sonar twice has no echo for a while, and writes this. Some of its rows come late. */
    private Path soundings(String noEcho) throws IOException {
        Random random = new Random(3);
        StringBuilder log = new StringBuilder("t,z\n");
        for (int i = 1; i <= 200; i++) {
            double z = 40 + 0.5 * random.nextGaussian();
            log.append(i % 7 == 0 ? i - 1.5 : i)
                    .append(',')
                    .append(i % 100 / 10 == 4 ? noEcho : z)
                    .append('\n');
        }
        return file("soundings" + noEcho + ".csv", log.toString());
    }

    @Test
    void replayAndSmoothGiveWhatEmptyCellsGive() throws IOException {
        for (String command : List.of("replay", "smooth")) {
            Outcome skipping = run(command, model(DEPTH), soundings("-1"));
            assertThat(skipping.column("x"))
                    .containsExactly(run(command, model(DEPTH), soundings("")).column("x"), within(1e-9));
            assertThat(skipping.err())
                    .contains("sonar: 180 accepted, 0 refused, 20 skipped")
                    .doesNotContain("warning");
            assertThat(skipping.cells("sonar.status"))
                    .filteredOn("SKIPPED"::equals)
                    .hasSize(20);
        }
    }

    @Test
    void tuneFitsOnlyWhatIsNotSkipped() throws IOException {
        Outcome skipping = run("tune", model(DEPTH), soundings("-1"));
        assertThat(figures(skipping, "noise_sd"))
                .isNotEmpty()
                .isEqualTo(figures(run("tune", model(DEPTH), soundings("")), "noise_sd"));
        assertThat(skipping.err()).doesNotContain("warning");
    }

    /** If the verdicts followed the params, the search would shrink the noise until nothing was left to explain. */
    @Test
    void tuneGainsNothingBySkipping() throws IOException {
        Path model = model(DEPTH.replace("read(z) > 0", "abs(read(z) - x) < 6 * noise_sd"));
        assertThat(figures(run("tune", model, soundings("-1")), "noise_sd").get(0))
                .containsPattern(" 0\\.[45]\\d");
    }

    private static List<String> figures(Outcome outcome, String name) {
        return (outcome.out() + outcome.err())
                .lines()
                .filter(line -> line.contains(name))
                .toList();
    }

    @Test
    void aSkipIsNoFailureInAComparison() throws IOException {
        Path model = model(DEPTH.replace("read(z) > 0", "t < 5") + "scenario dive {\nduration 10\nevery 1\n}\n");
        Path log = log(run("simulate", model).out());
        assertThat(run("replay", model, log).err()).contains("4 accepted, 0 refused, 6 skipped");
        Outcome outcome = run("compare", model, "--runs=20", filters("kf"), "-o", "-");
        assertThat(outcome.last("failed")).isZero();
        assertThat(outcome.last("refused")).isZero();
    }

    @Test
    void replayWarnsOfValuesThatStandForNoReading() throws IOException {
        Path model = model(DEPTH.replace("when read(z) > 0", ""));
        assertThat(run("replay", model, soundings("0")).err())
                .contains("reads exactly 0", "soundings0.csv:41", "'when'");
        assertThat(run("replay", model, soundings("655")).err()).contains("for 10 readings from", "'when'");
        assertThat(run("replay", model, soundings("")).err()).doesNotContain("warning");
    }

    @Test
    void recoveriesAndProtectionsShowInTheSummaryAndTheReport() throws IOException {
        Path model = model(DEPTH.replace("x = 40 sd 5", "x = 40 in 0 .. 100 sd 5"));
        Path page = folder.resolve("report.html");
        Outcome outcome = run(
                "replay", model, log("t,z\n1,40\n2,-1\n3,99.9\n4,99.9\n5,99.9\n6,99.9\n7,100.5\n"), "--report", page);
        assertThat(outcome.err())
                .contains(
                        "3 accepted, 3 refused, 1 skipped",
                        "1 recovery from a lock-out",
                        "protection: the estimate was truncated")
                .doesNotContain("warning");
        assertThat(Files.readString(page))
                .contains(
                        "The gate of sonar made 1 recovery",
                        "its condition skipped 1",
                        "To keep the estimate valid, the estimate was truncated");
    }

    @Test
    void aCarKeepsItsCourseWhileItsReceiverWritesZeros() throws IOException {
        Path plain = Project.shared("cases/filter/no-fix-zeros/model.ssm");
        Path log = plain.resolveSibling("log.csv");
        assertThat(run("replay", plain, log).err()).contains("'when'");

        Path model = model(
                Project.text(plain).replace("  gate ", "  when read(latitude) != 0 or read(longitude) != 0\n  gate "));
        Outcome outcome = run("replay", model, log);
        assertThat(outcome.err()).contains("48 accepted, 0 refused, 12 skipped").doesNotContain("'when'");
        assertThat(outcome.last("north")).isCloseTo(590, within(0.5));
        assertThat(outcome.last("heading")).isCloseTo(90, within(0.01));
        assertThat(outcome.last("speed_scale")).isCloseTo(1, within(0.005));
        assertThat(outcome.last("gyro_bias")).isCloseTo(0, within(1e-3));
    }

    @Test
    void checkWarnsOfAnEncodersDistance() {
        Outcome outcome = run("check", Project.shared("cases/filter/increment-applied-twice/model.ssm"));
        assertThat(outcome.err()).contains("'travelled' is used as an amount", "'accumulated'");
    }
}
