package sigmaforge.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import me.tongfei.progressbar.ProgressBar;
import org.junit.jupiter.api.Test;
import sigmaforge.tools.cli.terminal.Terminal;

/** The library draws on a thread that hides its faults, so a class that it lacks shows only as a missing bar. */
class ProgressBarTest {
    @Test
    void aFinishedBarIsDrawnWithTheLibrariesOfTheCommand() {
        StringWriter err = new StringWriter();
        Terminal terminal = new Terminal(
                InputStream.nullInputStream(),
                OutputStream.nullOutputStream(),
                new PrintWriter(new StringWriter()),
                new PrintWriter(err),
                false);
        try (ProgressBar bar = terminal.progress("runs", 7)) {
            bar.stepTo(7);
        }
        assertThat(err.toString()).containsPattern("runs 100% \\[=+\\] 7/7");
    }
}
