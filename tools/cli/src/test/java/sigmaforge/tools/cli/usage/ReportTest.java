package sigmaforge.tools.cli.usage;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import sigmaforge.targets.image.platform.ExternalPrograms;
import sigmaforge.testing.Prerequisite;
import sigmaforge.testing.Project;

class ReportTest extends CommandFixture {

    @Test
    void aReplaysPageDrawsItsChartsAndKeepsNamesAsText() throws IOException, InterruptedException {
        String attack = "</script><script>document.body.remove()</script>";
        String rows =
                run("simulate", example("car.ssm"), "--scenario", "tunnel").out();
        Path log = file("<script>=cmd()<b>.csv", rows.replaceFirst("speed", attack));
        Path report = folder.resolve("replay.html");
        Outcome replay = run("replay", example("car.ssm"), log, "--map", "speed=" + attack, "--report", report);
        assertThat(replay.out()).doesNotContain("script", "cmd");
        assertThat(Project.text(report))
                .contains("\"refused\"", "east [m]")
                .doesNotContainPattern("(src|href)=|url\\(|https?:");
        assertThat(rendered(report, 5 * 3 + 3))
                .contains(
                        "agree with its covariance",
                        "&lt;script&gt;=cmd()&lt;b&gt;.csv",
                        "&lt;/script&gt;&lt;script&gt;");
    }

    @Test
    void aComparisonsPageDrawsItsCharts() throws IOException, InterruptedException {
        Path report = folder.resolve("compare.html");
        run("compare", example("papers/double-well.ssm"), filters("ekf", "cqkf"), "--runs", 300, "--report", report);
        assertThat(rendered(report, 4)).contains("cqkf has the least RMSE", "ekf is overconfident", "Cramér-Rao bound");
    }

    /** The page after its script has run, which must have drawn this many charts. */
    private String rendered(Path page, int charts) throws IOException, InterruptedException {
        Optional<Path> chromium = ExternalPrograms.find("chromium");
        Prerequisite.CHROMIUM.check(chromium.isPresent(), "chromium is not installed");
        Path dom = folder.resolve("dom.html");
        Process browser = new ProcessBuilder(
                        chromium.orElseThrow().toString(),
                        "--headless",
                        "--no-sandbox",
                        "--disable-gpu",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--host-resolver-rules=MAP * ~NOTFOUND",
                        "--enable-logging=stderr",
                        "--user-data-dir=" + folder.resolve("profile"),
                        "--dump-dom",
                        page.toUri().toString())
                .redirectOutput(dom.toFile())
                .redirectError(folder.resolve("browser.log").toFile())
                .start();
        try {
            assertThat(browser.waitFor(3, TimeUnit.MINUTES)).isTrue();
        } finally {
            browser.destroy();
        }
        String html = Project.text(dom);
        assertThat(Project.text(folder.resolve("browser.log"))).doesNotContain("Uncaught");
        assertThat(html).contains("data-drawn=\"" + charts + "\"");
        assertThat(Pattern.compile("<canvas width=").matcher(html).results()).hasSize(charts);
        return html;
    }
}
