package sigmaforge.tools.cli.usage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.testing.Filters;
import sigmaforge.workbench.rows.Heap;
import sigmaforge.workbench.rows.StoredRows;
import sigmaforge.workbench.simulate.Simulation;

/** The smooth command, and the fixed-lag smoother in a replay. */
class SmoothTest extends CommandFixture {
    private static final String LATE = WALK.replace("var 1\n}", "var 1\n  gate 0.999\n  late up to 1.5 [s]\n}");

    /** Given readings of 1, 2 and 3 at those times, the walk's means are 8/7, 13/7 and 17/7. */
    @Test
    void lateReadingsCountAtTheirOwnTimesAndRefusedOnesNotAtAll() throws IOException {
        Path model = model(LATE);
        Path log = log("t,z,true.x\n1,1,1\n3,3,3\n2,2,2\n2.5,90,\n0.5,0,\n3,-90,\n");
        Path report = folder.resolve("report.html");
        for (List<String> how :
                List.of(List.<String>of(), List.of("--iterations=9", "--tolerance=1e-9", "--threads=2"))) {
            Outcome outcome = run("smooth", model, log, "--start=0", "--covariance", "--report", report, how);

            assertThat(outcome.out()).startsWith("t,x,x.sd,probe.status,probe.nis,cov.x.x\n");
            assertThat(outcome.cells("t")).containsExactly("1", "3", "2", "2.5", "0.5", "3");
            assertThat(outcome.cells("probe.status"))
                    .containsExactly("OK", "OK", "OK", "REJECTED", "TOO_LATE", "REJECTED");
            assertThat(Arrays.copyOf(outcome.column("x"), 3))
                    .containsExactly(new double[] {8 / 7.0, 17 / 7.0, 13 / 7.0}, within(1e-12));
            assertThat(Arrays.copyOf(outcome.column("cov.x.x"), 3))
                    .containsExactly(new double[] {10 / 21.0, 13 / 21.0, 10 / 21.0}, within(1e-12));
            assertThat(outcome.figure("RMSE x")).isCloseTo(Math.sqrt(17 / 98.0), within(1e-3));
            assertThat(outcome.err())
                    .contains(how.isEmpty() ? "RTS smoother" : "\nconverged after 2 passes")
                    .doesNotContain("warning");
        }
        assertThat(Files.readString(report)).contains("Walk: smooth", "The iteration converged after 2 passes");
    }

    @Test
    void aReplayShowsTheLaggedEstimateBesideTheFilters() throws IOException {
        Path log = log("t,z,true.x\n1,1,1\n3,3,3\n2,2,2\n");
        Outcome outcome = run("replay", model(LATE), log, "--start=0", "--filter=kf + fixed_lag(steps=2)");

        assertThat(outcome.out()).startsWith("t,x,x.sd,probe.status,probe.nis,lagged.dt,lagged.x,lagged.x.sd\n");
        assertThat(outcome.cells("lagged.dt")).containsExactly("1", "3", "2");
        assertThat(outcome.last("x")).isCloseTo(17 / 7.0, within(1e-12));
        assertThat(outcome.last("lagged.x")).isCloseTo(8 / 7.0, within(1e-12));
        assertThat(outcome.last("lagged.x.sd")).isCloseTo(Math.sqrt(10 / 21.0), within(1e-12));
    }

    @Test
    void aDeviceGivesTheLaggedEstimateOfAReplay() throws IOException {
        List<Object> run = List.of(
                model(LATE), log("t,z\n1,1\n3,3\n2,2\n4,4\n"), "--filter=kf + fixed_lag(steps=2)", "--covariance");
        Path device = folder.resolve("device.csv");

        assertThat(run("hil", run, "-o", device).out()).contains(" 0 mismatches", "verdict: PASS");
        assertThat(Files.readString(device))
                .contains("lagged.cov.x.x")
                .isEqualTo(run("replay", run).out());
    }

    /** The gate's recovery says that the state jumped, so the jump is not spread over the time before it. */
    @Test
    void aRecoveryKeepsItsJumpAndUnitsAreTheDeclaredOnes() throws IOException {
        Path model = model("""
                model Jump
                state x [cm] = 0 sd 1
                sensor probe {
                  z [cm] = x   sd 1
                  gate 0.999 recover after 2
                }
                """);
        Outcome outcome = run("smooth", model, log("t,z\n0,0\n1,0\n2,0\n3,100\n4,100\n5,100\n6,100\n"));

        assertThat(outcome.column("x")[2]).isCloseTo(0, within(0.01));
        assertThat(outcome.column("x.sd")[2]).isCloseTo(0.5, within(0.01));
        assertThat(outcome.column("x")[5]).isCloseTo(100, within(0.01));
    }

    /** Gauss-Newton on a cube root overshoots by more each time. Past 0, the square root has no value. */
    @Test
    void anIterationThatDoesNotSettleOrCannotGoOnSaysSo() throws IOException {
        String text = "model Root\nstate x = 1 sd 100\nsensor probe { z = %s   sd 0.01 }\nfilter ekf";
        assertThat(run("smooth", model(text.formatted("sign(x) * abs(x)^(1 / 3)")), log("t,z\n0,0\n"), "--iterations=6")
                        .err())
                .contains("not converged after 6 passes", "warning: the iteration has not converged");

        Path model = model(text.formatted("sign(x) * abs(x)^(1 / 3) + 1e-9 * sqrt(x + 5)"));
        Outcome cut = run("smooth", model, log("t,z\n0,0\n"), "--iterations=6");
        assertThat(cut.err())
                .contains("the result is that of 2 passes, as the next was refused 0 s after the prior: UNDEFINED");
        assertThat(cut.last("x")).isCloseTo(-8, within(0.01));
    }

    @Test
    void whatCannotBeDoneIsRefusedBeforeAnythingIsWritten() throws IOException {
        Path output = folder.resolve("out.csv");
        List<Object> command = List.of("smooth", model(WALK), log("t,z\n1,1\n"), "-o", output);
        assertThat(refusal(command, "--iterations=-1")).contains("--iterations must be from 0");
        assertThat(refusal(command, "--tolerance=0.1")).contains("needs --iterations");
        assertThat(refusal(command, "--threads=0")).contains("--threads must be from 1");
        assertThat(refusal(command, "--iterations=2", "--filter=ckf + student")).contains("leave out that modifier");
        assertThat(output).doesNotExist();
    }

    @Test
    void aLogThatDoesNotFitIsRefusedWithAHeapThatWouldDo() {
        Model model = Filters.model(WALK + "scenario long {\n duration 2000 [s]\n every 1 [s]\n}");
        Simulation simulation = Simulation.of(model, "long", 1);
        String message = catchThrowable(() -> StoredRows.read(simulation, gap -> 50_000, new Heap(64 << 20)))
                .getMessage();
        assertThat(message).contains("this log of 2,001 rows needs", "Java has 64 MB");

        long advised = Long.parseLong(message.replaceAll("(?s).*-Xmx(\\d+)m.*", "$1")) << 20;
        assertThat(advised).isBetween(100_000_000L, 200_000_000L);
        simulation.restart(1, 0);
        assertThat(StoredRows.read(simulation, gap -> 50_000, new Heap(advised)).size())
                .isEqualTo(2001);
    }
}
