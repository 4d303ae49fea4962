package sigmaforge.tools.cli.usage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import sigmaforge.testing.Jvm;
import sigmaforge.tools.cli.Main;

class ReplayTest extends CommandFixture {
    private static final String OUT_OF_ORDER = "t,z\n1,1\n3,3\n2,2\n";
    private static final String CART = """
            model Cart
            input speed [m/s]
            state x [m] = 0 sd 0
            step {
              next x = x + sqrt(speed * 1 [m/s]) * dt
            }
            """;

    @Test
    void anOldRowIsFusedAtItsTimeIfTheSensorIsLate() throws IOException {
        Path late = model(WALK.replace("z = x var 1", "z = x var 1\n late up to 2 [s]"));
        Outcome replay = run("replay", late, log(OUT_OF_ORDER), "--start", 0, "--covariance");
        assertThat(replay.out()).startsWith("t,x,x.sd,probe.status,probe.nis,cov.x.x\n");
        assertThat(replay.cells("t")).containsExactly("1", "3", "2");
        assertThat(replay.last("x")).isCloseTo(17.0 / 7, within(1e-12));
        assertThat(replay.last("cov.x.x")).isCloseTo(13.0 / 21, within(1e-12));
    }

    @Test
    void anOldRowIsOtherwiseRefusedAndReported() throws IOException {
        Outcome replay = run("replay", model(WALK), log(OUT_OF_ORDER + "3,inf\n3,\n"), "--start", 0);
        assertThat(replay.last("x")).isCloseTo(26.0 / 11, within(1e-12));
        assertThat(replay.cells("probe.status")).containsExactly("OK", "OK", "TOO_LATE", "NOT_FINITE", "");
        assertThat(replay.err())
                .contains("2 accepted, 2 refused")
                .containsPattern("1 TOO_LATE .* first at .*log.csv:4");
    }

    @Test
    void inputsDriveTheExactIntervalThatEndsAtTheirRow() throws IOException {
        Path log = log("t,speed\n1700000000000000000,7\n1700000000001000000,1e6\n");
        assertThat(run("replay", model(CART), log, "--time", "t:ns").column("x"))
                .containsExactly(0, 1);
    }

    @Test
    void aRefusedPredictionIsReportedAndMadeUpFor() throws IOException {
        Outcome replay = run("replay", model(CART), log("t,speed\n0,4\n1,-4\n2,4\n1.5,100\n3,\n"));
        assertThat(replay.column("x")).containsExactly(0, 0, 4, 4, 6);
        assertThat(replay.err()).contains("predictions refused: 1 UNDEFINED", "input values refused: 1 TOO_LATE");
    }

    @Test
    void skippedRiskStepsAreReported() throws IOException {
        assertThat(run("replay", model(WALK), log("t,z\n0,\n1,1\n"), "--filter", "ekf + risk(mu=5)")
                        .err())
                .contains("risk step skipped 1 time");
    }

    @Test
    void errorsOfAnglesAndQuaternionsGoTheShortWay() throws IOException {
        Path model = model("""
                model Pose
                state a : angle [deg] = 179 sd 1
                state q : quaternion = [1, 0, 0, 0] sd 0.1
                """);
        Outcome replay = run(
                "replay",
                model,
                log("t,true.a,true.q[0],true.q[1],true.q[2],true.q[3]\n0,-179," + -2 * Math.cos(0.15) + ",0,"
                        + -2 * Math.sin(0.15) + ",0\n"));
        assertThat(replay.out()).startsWith("t,a,q[0],q[1],q[2],q[3],a.sd,q[0].sd,q[1].sd,q[2].sd\n");
        assertThat(replay.err())
                .contains("RMSE a 2 deg", "RMSE q[0] 0 rad", "RMSE q[1] 0.3 rad", "NEES 13 where 4 is expected");
    }

    @Test
    void nothingIsHalfWrittenOrReplacedByMistake() throws IOException {
        Path output = file("out.csv", "old");
        Path log = log("t,z\n" + "0,1\n".repeat(5000) + "1,oops\n");
        assertThat(refusal("replay", model(WALK), log, "-o", output, "--report", folder.resolve("r.html")))
                .contains("log.csv:5002");
        assertThat(refusal("replay", model(WALK), log, "-o", log)).contains("would replace");
        assertThat(output).hasContent("old");
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("out.csv", "log.csv", "model.ssm");
    }

    @Test
    void aLogLargerThanTheHeapIsReplayedAndReported() throws IOException {
        Path log = folder.resolve("long.csv");
        try (Writer rows = Files.newBufferedWriter(log)) {
            rows.write("t,z,true.x\n");
            for (int i = 0; i < 1_500_000; i++) {
                rows.write(i + ".000000,0.250000,0.000000\n");
            }
        }
        assertThat(Files.size(log)).isGreaterThan(40 << 20);
        String report = folder.resolve("long.html").toString();
        List<String> summary = Jvm.running()
                .run(
                        List.of("-Xmx40m"),
                        Main.class,
                        "replay",
                        model(WALK).toString(),
                        log.toString(),
                        "-o",
                        "/dev/null",
                        "--report",
                        report);
        assertThat(summary).contains("1,500,000 rows over 1499999 s");
        assertThat(Files.size(Path.of(report))).isLessThan(1 << 20);
    }
}
