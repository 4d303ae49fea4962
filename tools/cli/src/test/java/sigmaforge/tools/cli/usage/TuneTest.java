package sigmaforge.tools.cli.usage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hipparchus.special.Gamma;
import org.junit.jupiter.api.Test;
import sigmaforge.testing.Filters;
import sigmaforge.testing.Project;
import sigmaforge.testing.Tier;
import sigmaforge.workbench.rows.Heap;
import sigmaforge.workbench.rows.StoredRows;
import sigmaforge.workbench.simulate.Simulation;

class TuneTest extends CommandFixture {
    /** Independent readings of a known state, whose likelihood has its peak and its posterior in closed form. */
    private static final String SAMPLE = """
            model Sample
            param mean = 1 in -100 .. 100
            param sigma = 30 in 0.01 .. 100
            state x = 0 sd 0
            sensor probe { z = x + mean   sd sigma }
            filter kf
            """;

    private static final double[] DRAWS = new Random(5).doubles(40, 2, 8).toArray();
    private static final double MEAN = Arrays.stream(DRAWS).average().orElseThrow();
    private static final double SQUARES =
            Arrays.stream(DRAWS).map(z -> (z - MEAN) * (z - MEAN)).sum();

    static double value(Outcome outcome, String name) {
        return printed(outcome, name, 1);
    }

    private static double sd(Outcome outcome, String name) {
        return printed(outcome, name, 2);
    }

    private static double printed(Outcome outcome, String name, int part) {
        Matcher line = Pattern.compile("(?m)^" + Pattern.quote(name) + " = (\\S+) ± (\\S+)$")
                .matcher(outcome.out());
        assertThat(line.find()).as(outcome.out()).isTrue();
        return Double.parseDouble(line.group(part).replace("inf", "Infinity"));
    }

    private Path draws(String name, int from, int to) throws IOException {
        return file(
                name,
                "t,z\n"
                        + IntStream.range(from, to)
                                .mapToObj(i -> (i - from) + "," + DRAWS[i] + "\n")
                                .collect(Collectors.joining()));
    }

    @Test
    void theNileHasDurbinAndKoopmansVariances() {
        Outcome nile =
                run("tune", example("papers/local-level.ssm"), Project.shared("data/nile/nile.csv"), "--time", "year");
        assertThat(value(nile, "r")).isCloseTo(15099, withinPercentage(0.1));
        assertThat(value(nile, "q")).isCloseTo(1469.1, withinPercentage(0.1));
        assertThat(nile.err()).contains("-> 632.545625").doesNotContain("warning");
    }

    @Test
    void emFindsThemToo() {
        Outcome nile = run(
                "tune",
                example("papers/local-level.ssm"),
                Project.shared("data/nile/nile.csv"),
                "--time",
                "year",
                "--method",
                "em",
                "--set",
                "q=100");
        assertThat(value(nile, "r")).isCloseTo(15099, withinPercentage(0.1));
        assertThat(value(nile, "q")).isCloseTo(1469.1, withinPercentage(0.1));
        assertThat(nile.err()).doesNotContain("warning");
    }

    /** Yaghoobi, Corenflos, Hassan and Särkkä's experiment. An independent calculation has 0.0505 with a standard deviation of 0.0012. */
    @Test
    void theIteratedSmootherFindsTheNoiseOfABearing() throws IOException {
        Path model = example("papers/two-bearings.ssm");
        int runs = Tier.quickOrLong(1, 10);
        for (int seed = 1; seed <= runs; seed++) {
            Path log = log(run("simulate", model, "--seed", seed).out());
            Outcome tuned = run("tune", model, log, "--method", "iterated", "--set", "first_sd=0.1");
            assertThat(value(tuned, "first_sd")).isCloseTo(0.05, within(0.005));
            assertThat(tuned.err()).contains("fixed point").doesNotContain("did not converge");
        }
    }

    @Test
    void thePendulumHasTheTextbooksPeak() {
        Outcome pendulum = run(
                "tune", example("papers/pendulum-noise.ssm"), Project.shared("data/book/pendulum.csv"), "--start", 0);
        assertThat(value(pendulum, "R")).isCloseTo(0.099966, within(5e-7));
        assertThat(pendulum.err()).contains("-> 140.875 ");
    }

    @Test
    void theRealRobotIsTunedWithoutItsTruth() throws IOException {
        Path drive = Project.shared("data/robot-range-bearing/drive.csv");
        Path robot = model(Project.text(example("robot.ssm"))
                .replace("psd 1e-3", "psd drift")
                .replace("sd 1.485 [deg]", "sd bearing_sd")
                .concat("param drift [m^2/s] = 0 in 0 .. 1\nparam bearing_sd [deg] = 1.485 in 0.01 .. 20\n"));
        Path blind = log(Project.text(drive).replace("true.", "hidden."));
        assertThat(run("tune", robot, blind, "--write").err()).doesNotContain("RMSE");
        Outcome replay = run("replay", robot, drive);
        assertThat(replay.figure("RMSE |x, y|")).isLessThan(0.04);
        assertThat(replay.figure("mean NEES")).isLessThan(609 / 10.0);
    }

    @Test
    void separateRecordingsOfASampleGiveItsMomentsAndTheirErrors() throws IOException {
        Path page = folder.resolve("tune.html");
        Outcome both = run(
                "tune", model(SAMPLE), draws("a.csv", 0, 25), draws("b.csv", 25, 40), "--separate", "--report", page);
        double sigma = Math.sqrt(SQUARES / 40);
        assertThat(value(both, "mean")).isCloseTo(MEAN, within(1e-5));
        assertThat(value(both, "sigma")).isCloseTo(sigma, within(1e-5));
        assertThat(sd(both, "mean")).isCloseTo(sigma / Math.sqrt(40), withinPercentage(0.5));
        assertThat(sd(both, "sigma")).isCloseTo(sigma / Math.sqrt(80), withinPercentage(0.5));
        assertThat(both.err()).contains("recording 2 of 2").doesNotContain("warning");
        assertThat(Project.text(page)).contains("Sample: tune", "Correlations", "Recording 2", "param sigma = ");
    }

    @Test
    void aParameterPriorIsWeightedByItsInverseVarianceAndMergedRunsAreNoticed() throws IOException {
        Outcome map = run(
                "tune",
                model(SAMPLE),
                draws("a.csv", 0, 25),
                draws("b.csv", 25, 40),
                "--set",
                "sigma=2",
                "--param",
                "mean",
                "--prior",
                "mean=normal(1, 0.5)");
        assertThat(value(map, "mean")).isCloseTo((10 * MEAN + 4) / 14, within(1e-5));
        assertThat(sd(map, "mean")).isCloseTo(Math.sqrt(1.0 / 14), withinPercentage(0.5));
        assertThat(map.err()).contains("add --separate");
    }

    /** Under flat priors the variance is inverse gamma, and the mean is Student's t with n - 2 degrees of freedom. */
    @Test
    void metropolisDrawsFromThePosterior() throws IOException {
        Outcome chain = run("tune", model(SAMPLE), draws("a.csv", 0, 40), "--method", "metropolis", "--samples", 20000);
        double sigma = Math.sqrt(SQUARES / 2) * Math.exp(Gamma.logGamma(18.5) - Gamma.logGamma(19));
        assertThat(value(chain, "mean")).isCloseTo(MEAN, within(0.025));
        assertThat(sd(chain, "mean")).isCloseTo(Math.sqrt(SQUARES / 36 / 40), withinPercentage(6));
        assertThat(value(chain, "sigma")).isCloseTo(sigma, within(0.018));
    }

    @Test
    void aParticleLikelihoodGivesThatPosteriorToo() throws IOException {
        Path hidden = model("""
                model Hidden
                param mean = 4 in -100 .. 100
                state x = 0 sd 1
                step { next x = 0   sd 1 }
                sensor probe { z = x + mean   sd 2 }
                filter particle(count=100)
                """);
        Path log = draws("a.csv", 0, 40);
        assertThat(refusal("tune", hidden, log)).contains("--method metropolis");
        Outcome chain = run("tune", hidden, log, "--method", "metropolis", "--samples", 2000);
        assertThat(value(chain, "mean")).isCloseTo(MEAN, within(0.08));
        assertThat(sd(chain, "mean")).isCloseTo(Math.sqrt(5.0 / 40), withinPercentage(15));
    }

    /** The likelihood of four readings is a sum over sixteen paths. */
    @Test
    void aHiddenMarkovModelHasTheLikelihoodOfItsPaths() throws IOException {
        Outcome tuned = run("tune", model("""
                model Switch
                param stay = 0.3 in 0 .. 1
                state on : vector(2) ~ categorical([0.5, 0.5])
                step every 1 { next on ~ categorical([[stay, 1 - stay], [1 - stay, stay]], given=on) }
                sensor lamp { lit ~ bernoulli(dot([0.1, 0.9], on)) }
                filter hmm
                """), log("t,lit\n0,1\n1,1\n2,1\n3,0\n"));
        DoubleUnaryOperator negativeLogLikelihood = stay -> -Math.log(IntStream.range(0, 16)
                .mapToDouble(path -> {
                    int misread = Integer.bitCount(path ^ 0b1110);
                    int switches = Integer.bitCount((path ^ path >> 1) & 0b111);
                    return 0.5
                            * Math.pow(0.1, misread)
                            * Math.pow(0.9, 4 - misread)
                            * Math.pow(1 - stay, switches)
                            * Math.pow(stay, 3 - switches);
                })
                .sum());
        double peak = value(tuned, "stay");
        assertThat(tuned.figure("negative log-likelihood"))
                .isCloseTo(negativeLogLikelihood.applyAsDouble(0.3), within(1e-8));
        assertThat(negativeLogLikelihood.applyAsDouble(peak))
                .isLessThan(negativeLogLikelihood.applyAsDouble(peak - 1e-4))
                .isLessThan(negativeLogLikelihood.applyAsDouble(peak + 1e-4));
    }

    @Test
    void whatTheLogsLeaveOpenIsSaid() throws IOException {
        Outcome open = run("tune", model("""
                model Open
                param a = 1 in 0.1 .. 10
                param b = 2 in 0.1 .. 10
                param idle = 0.5 in 0 .. 1
                param low = 0.5 in 0 .. 1
                state x = 0 sd 0
                sensor probe { z = x + a * b   sd low }
                sensor absent { w = x   sd idle }
                filter kf
                """), draws("a.csv", 0, 40));
        assertThat(open.err())
                .contains(
                        "'a' and 'b' are not identified", "'idle' is not identified", "'low' ends on its upper bound");
        assertThat(value(open, "a") * value(open, "b")).isCloseTo(MEAN, within(1e-4));
        assertThat(sd(open, "a")).isInfinite();
        assertThat(value(open, "idle")).isEqualTo(0.5);
        assertThat(value(open, "low")).isEqualTo(1);
    }

    @Test
    void gatesKeepOutliersOutAndLateReadingsCount() throws IOException {
        Path model = model("""
                model Walk
                param q = 1e-4 in 0 .. 100
                param r = 0.01 in 0.001 .. 100
                state x = 0 sd 1
                step { next x = x   psd q }
                sensor probe {
                  z = x   sd r
                  gate 0.99
                  late up to 1
                }
                filter kf
                scenario rough {
                  duration 400
                  every 0.1
                  set q = 0.1
                  set r = 1
                  outliers probe probability 0.05 scale 100
                  delay probe by 0.3
                }
                """);
        Path log = log(run("simulate", model).out());
        Outcome tuned = run("tune", model, log);
        // Each must be near its truth, and also as near as its own standard error claims.
        assertThat(value(tuned, "r")).isCloseTo(1, within(3 * sd(tuned, "r"))).isCloseTo(1, within(0.04));
        assertThat(value(tuned, "q")).isCloseTo(0.1, within(3 * sd(tuned, "q"))).isCloseTo(0.1, within(0.04));
    }

    /** The best gain for a random walk is known, whatever noise the model claims for its sensor. */
    @Test
    void theTruthCanBeFittedInstead() throws IOException {
        Path model = model("""
                model Walk
                param q = 0.01 in 0 .. 100
                param r = 4 in 0 .. 100
                state x = 0 sd 1
                step { next x = x   psd q }
                sensor probe { z = x   var r }
                filter kf
                scenario calm {
                  duration 3000
                  every 1
                  set q = 0.5
                  set r = 1
                }
                """);
        Path log = log(run("simulate", model).out());
        assertThat(value(run("tune", model, log, "--fit", "error", "--param", "q"), "q"))
                .isCloseTo(2, within(0.3));
        Outcome honest = run("tune", model, log, "--fit", "truth");
        assertThat(value(honest, "q")).isCloseTo(0.5, within(0.06));
        assertThat(value(honest, "r")).isCloseTo(1, within(0.1));
    }

    @Test
    void writeChangesOnlyTheNumbers() throws IOException {
        String text = "model Sample # café 1\r\n"
                + "param  mean [m]=%s [cm] in -100 .. 100 # was 1\r"
                + "param pair : vector(2) = [ %s, # first\r\n   7.50 ]\n"
                + "param sigma [m] = %s\tin 0.01 .. 100\r\n"
                + "state x [m] = 0 sd 0\r\n"
                + "sensor probe { z [m] = x + mean  sd sigma }\r\n"
                + "sensor other { w = pair[0]  sd pair[1] }";
        Path log = log("t,z,w\n0,2,-1\n1,4,-2\n");
        for (Charset charset : List.of(StandardCharsets.UTF_16, Charset.forName("windows-1252"))) {
            Path model = Files.write(
                    folder.resolve("model.ssm"),
                    text.formatted("-1", "3", "(2 * 3)").getBytes(charset));
            Outcome tuned = run("tune", model, log, "--write", "--param", "mean,sigma", "pair[0]");
            assertThat(model)
                    .hasBinaryContent(text.formatted("300", "-1.5", "1").getBytes(charset));
            assertThat(tuned.out()).contains("mean = 3 ± ", "\nparam  mean [m]=300 [cm] in -100 .. 100\n");
        }
    }

    /** About a mean that is given, the variance is the mean square of the distances from it. */
    @Test
    void aKnownParamIsLeftAlone() throws IOException {
        String text = SAMPLE.replace("-100 .. 100", "-100 .. 100 known");
        Path model = model(text);
        Path log = draws("a.csv", 0, 40);
        assertThat(refusal("tune", model, log, "--write", "--param", "sigma,mean"))
                .contains("model.ssm:2:7", "'mean' is declared known");
        assertThat(refusal("tune", model, log, "--prior", "mean=normal(1, 2)"))
                .contains("not among the params that are tuned");
        assertThat(model).hasContent(text);

        Outcome tuned = run("tune", model, log, "--write");
        assertThat(value(tuned, "sigma")).isCloseTo(Math.sqrt(SQUARES / 40 + (MEAN - 1) * (MEAN - 1)), within(1e-4));
        assertThat(tuned.out()).doesNotContain("mean");
        assertThat(Project.text(model))
                .contains("param mean = 1 in -100 .. 100 known\n")
                .isNotEqualTo(text);

        assertThat(refusal("tune", model(text.replace("0.01 .. 100", "0.01 .. 100 known")), log))
                .contains("every param with bounds is declared known");
    }

    /** With the mean integrated out the variance is the unbiased one, and a state that nothing shows changes nothing. */
    @Test
    void aSampleWithNoPriorGivesTheUnbiasedVariance() throws IOException {
        Path model = model("""
                model Sample
                param sigma = 30 in 0.01 .. 100
                state mean = 0 sd 1
                state idle = 0 sd 1
                sensor probe { z = mean   sd sigma }
                sensor absent { w = idle   sd 1 }
                filter kf + sqrt + information(prior=false)
                """);
        Path log = draws("a.csv", 0, 40);
        assertThat(value(run("tune", model, log), "sigma")).isCloseTo(Math.sqrt(SQUARES / 39), within(1e-5));
        assertThat(refusal("tune", model, log, "--fit", "truth")).contains("give the truth no likelihood");
        assertThat(value(run("tune", model, log, "--method", "metropolis", "--samples", 8000), "sigma"))
                .isCloseTo(Math.sqrt(SQUARES / 2) * Math.exp(Gamma.logGamma(18.5) - Gamma.logGamma(19)), within(0.02));
    }

    @Test
    void aCovarianceStaysSymmetric() throws IOException {
        String text =
                "model Pair\nparam R : matrix(2, 2) = %s\nstate x = 0 sd 0\nsensor s { y : vector(2) = [x, x] cov R }\nfilter kf\n";
        Path model = model(text.formatted("identity(2)"));
        run("tune", model, "--param", "R", log("t,y[0],y[1]\n0,2,1\n1,0,1\n"), "--write");
        assertThat(model).hasContent(text.formatted("[[2, 1], [1, 1]]"));
    }

    @Test
    void badRequestsAreRefusedAndLeaveTheModel() throws IOException {
        Path model = model(SAMPLE);
        Path log = draws("a.csv", 0, 5);
        assertThat(refusal("tune", model, log, "--write", "--param", "sgima")).contains("did you mean 'sigma'");
        assertThat(refusal("tune", model, log, "--write", "--fit", "error")).contains("true.x");
        assertThat(refusal("tune", model, log, "--prior", "mean=lognormal(1, 2)"))
                .contains("cannot be negative");
        assertThat(refusal("tune", model, log, "--prior", "mean=normal(1, x)")).contains("'x' is not a number");
        assertThat(refusal("tune", model, log, "--filter", "enkf")).contains("no likelihood");
        assertThat(refusal("tune", model, log("t,z\n0,\n"), "--write")).contains("no reading");
        assertThat(refusal("tune", file("walk.ssm", WALK), log)).contains("no param has bounds");
        assertThat(model).hasContent(SAMPLE);
    }

    @Test
    void aLogThatDoesNotFitIsRefusedWithAHeapThatWouldDo() {
        Simulation simulation =
                Simulation.of(Filters.model(WALK + "scenario long {\n duration 50000 [s]\n every 1 [s]\n}"), "long", 1);
        String message = catchThrowable(() -> StoredRows.read(simulation, gap -> 0, new Heap(40 << 20)))
                .getMessage();
        assertThat(message).contains("this log of 50,001 rows needs", "Java has 40 MB");

        long advised = Long.parseLong(message.replaceAll("(?s).*JAVA_OPTS=-Xmx(\\d+)m.*", "$1")) << 20;
        simulation.restart(1, 0);
        assertThat(StoredRows.read(simulation, gap -> 0, new Heap(advised)).size())
                .isEqualTo(50_001);
    }

    @Test
    void aLogInThePlaceOfTheModelDrawsOneError() throws IOException {
        assertThat(refusal("tune", log("t,z\n1,1\n2,2\n"), model(WALK)))
                .hasLineCount(1)
                .contains("name the model first");
    }
}
