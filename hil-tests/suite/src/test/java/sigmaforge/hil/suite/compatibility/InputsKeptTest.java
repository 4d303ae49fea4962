package sigmaforge.hil.suite.compatibility;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sigmaforge.runtime.Estimator;
import sigmaforge.testing.Estimates;
import sigmaforge.testing.Filters;
import sigmaforge.testing.Project;
import sigmaforge.tools.cli.Main;

/** A model of release 0.2.0 with averaged, accumulated and stale inputs: a log's results, and a snapshot inside an interval. */
class InputsKeptTest {

    private static final Path MODEL = FirstRelease.file("../0.2.0/inputs.ssm").normalize();

    /** The bench passes only if the device, driven over the link, gives the host's bits. */
    @ParameterizedTest
    @ValueSource(strings = {"replay", "hil"})
    void theLogGivesWhatItDid(String command, @TempDir Path folder) throws IOException {
        Path estimates = folder.resolve("estimates.csv");
        ByteArrayOutputStream said = new ByteArrayOutputStream();
        String log = MODEL.resolveSibling("inputs.csv").toString();
        int status = Main.run(
                InputStream.nullInputStream(), said, said, command, MODEL.toString(), log, "-o", estimates.toString());
        assertThat(status).as(said.toString(UTF_8)).isZero();

        List<String> now = Files.readAllLines(estimates);
        List<String> then = FirstRelease.lines("../0.2.0/inputs.estimates.csv");
        assertThat(now).hasSameSizeAs(then);
        for (int row = 0; row < then.size(); row++) {
            List<String> cells = List.of(then.get(row).split(",", -1));
            FirstRelease.assertSame(
                    "row " + row, List.of(now.get(row).split(",", -1)).subList(0, cells.size()), cells);
        }
    }

    /** It was taken 0.5 s into an interval of 2 s, with a rate of 1, an amount of 4 and a push of 3. */
    @Test
    void anOldSnapshotSpendsTheRestOfItsInterval() {
        Estimator filter = Filters.estimator(Project.text(MODEL), "kf");
        List<String> kept = FirstRelease.lines("../0.2.0/inputs.snapshot.txt");
        double[] snapshot = Stream.of(kept.get(1).split(" "))
                .mapToDouble(Double::parseDouble)
                .toArray();
        assertThat(HexFormat.of().toHexDigits(filter.fingerprint())).isEqualTo(kept.get(0));
        assertThat(filter.snapshotSize()).isEqualTo(snapshot.length);
        Estimates.ok(filter.restore(snapshot, 0));
        Estimates.ok(filter.predict(1.5));
        Estimates.assertEstimate(
                filter, Estimates.values(2, 4, 3 * 1.5 + 0.5), 2, 0, 0, 0, 3, 0, 0, 0, 1 + 1.5 + 0.5 * 4);
    }
}
