package sigmaforge.hil.suite.compatibility;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sigmaforge.tools.cli.Main;

class ProgramTest {
    @Test
    void theClientCompilesAndSeesWhatItSaw(@TempDir Path folder) throws IOException, ReflectiveOperationException {
        List<String> now = run(folder);
        List<String> then = FirstRelease.lines("Client.txt");
        assertThat(now).hasSameSizeAs(then);
        for (int i = 0; i < then.size(); i++) {
            FirstRelease.assertSame(
                    "line " + (i + 1),
                    List.of(now.get(i).split(" ")),
                    List.of(then.get(i).split(" ")));
        }
    }

    static List<String> run(Path folder) throws IOException, ReflectiveOperationException {
        ByteArrayOutputStream said = new ByteArrayOutputStream();
        String model = FirstRelease.file("whole.ssm").toString();
        Main.run(InputStream.nullInputStream(), said, said, "generate", model, "-o", folder.toString());
        String[] options = {
            "-encoding",
            "UTF-8",
            "-cp",
            System.getProperty("java.class.path"),
            "-d",
            folder.toString(),
            folder.resolve("filters/WholeFilter.java").toString(),
            FirstRelease.file("Client.java").toString()
        };
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, said, said, options))
                .as(() -> said.toString(UTF_8))
                .isZero();
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {folder.toUri().toURL()}, ProgramTest.class.getClassLoader())) {
            Supplier<?> client =
                    (Supplier<?>) loader.loadClass("Client").getConstructor().newInstance();
            return ((List<?>) client.get()).stream().map(String::valueOf).toList();
        }
    }
}
