package sigmaforge.targets.host.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sigmaforge.modeldsl.diagnostics.BadInputException;

class WholeFileTest {
    @TempDir
    Path folder;

    @Test
    void withoutACommitTheOldFileStaysAndNothingElse() throws IOException {
        Path file = Files.writeString(folder.resolve("out.csv"), "old");
        try (WholeFile whole = WholeFile.create(file)) {
            whole.write("half");
            whole.flush();
        }
        assertThat(file).hasContent("old");
        assertThat(folder.toFile().list()).containsExactly("out.csv");
    }

    @Test
    void aLinkStaysALink() throws IOException {
        Path file = Files.writeString(folder.resolve("out.csv"), "old");
        Path link = Files.createSymbolicLink(folder.resolve("link"), file);
        WholeFile.writeAll(Map.of(link, "new"));
        assertThat(link).isSymbolicLink();
        assertThat(file).hasContent("new");
    }

    @Test
    void oneFileThatCannotBeWrittenStopsAll() throws IOException {
        Path obstacle = Files.writeString(folder.resolve("b"), "a file");
        Map<Path, String> files = new TreeMap<>(Map.of(folder.resolve("a"), "text", obstacle.resolve("c"), "text"));
        assertThatThrownBy(() -> WholeFile.writeAll(files))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("is not a folder");
        assertThat(folder.toFile().list()).containsExactly("b");
    }
}
