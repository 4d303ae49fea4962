package sigmaforge.filters.promises;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.ObjectOutputStream;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sigmaforge.codegen.GeneratedFilter;
import sigmaforge.codegen.JavaSource;
import sigmaforge.runtime.Estimator;
import sigmaforge.targets.host.compile.Compilation;
import sigmaforge.targets.host.compile.CompiledFilter;
import sigmaforge.testing.Bytecode;
import sigmaforge.testing.Filters;
import sigmaforge.testing.Jvm;
import sigmaforge.testing.gallery.Drives;
import sigmaforge.testing.gallery.Gallery;

/** Nothing is allocated after construction, and the bits do not depend on the JVM or on how it runs the code. */
class ExecutionTest {
    private static final List<String> INTERPRETER = List.of("-Xint");

    @TempDir
    static Path folder;

    private static Map<String, Outcome> interpreted;

    private record Outcome(long allocated, long hash) {}

    @BeforeAll
    static void interpret() throws IOException {
        interpreted = run(Jvm.running(), INTERPRETER, 1, Gallery.all());
    }

    @Test
    void theInterpreterAllocatesNothingFromTheVeryFirstCall() {
        assertThat(interpreted)
                .allSatisfy((name, outcome) ->
                        assertThat(outcome.allocated).as(name).isZero());
        assertThat(interpreted.values().stream().map(Outcome::hash).distinct().count())
                .isGreaterThan(interpreted.size() / 2);
    }

    @Test
    void theMeterSeesAFilterThatAllocates() throws IOException {
        GeneratedFilter clean = Gallery.of("reactor").get(0).generated();
        JavaSource source = clean.source();
        String text = source.text().replaceFirst("Status runPrior\\(\\) \\{", "$0 new Object();");
        assertThat(text).isNotEqualTo(source.text());
        JavaSource leaking = new JavaSource(source.packageName(), source.className(), text);
        CompiledFilter control = new CompiledFilter(clean, Compilation.of(List.of(leaking)));
        assertThat(run(Jvm.running(), INTERPRETER, 1, List.of(control)).get(Filters.name(control)).allocated)
                .isPositive();
    }

    @Test
    void theC1CompilerGivesTheSameBitsAndAllocatesNothing() throws IOException {
        assertAsInterpreted(run(Jvm.running(), compiled("-XX:TieredStopAtLevel=1"), 2, Gallery.sample()));
    }

    @Test
    void theC2CompilerGivesTheSameBitsAndAllocatesNothing() throws IOException {

        assertAsInterpreted(run(Jvm.running(), compiled("-XX:-TieredCompilation"), 2, Gallery.sample()));
    }

    @Test
    void theOtherJavaReleaseGivesTheSameBitsAndAllocatesNothing() throws IOException {
        assertAsInterpreted(run(Jvm.other(), INTERPRETER, 1, Gallery.sample()));
    }

    private static void assertAsInterpreted(Map<String, Outcome> outcomes) {
        assertThat(outcomes)
                .allSatisfy((name, outcome) ->
                        assertThat(outcome).as(name).isEqualTo(new Outcome(0, interpreted.get(name).hash)));
    }

    /** Compiles each method of the filters and the runtime before its first call. */
    private static List<String> compiled(String compiler) {
        return List.of(
                "-Xcomp",
                compiler,
                "-XX:CompileCommand=quiet",
                "-XX:CompileCommand=compileonly,filters.*::*",
                "-XX:CompileCommand=compileonly,sigmaforge.runtime.*::*");
    }

    private static Map<String, Outcome> run(Jvm jvm, List<String> options, int passes, List<CompiledFilter> chosen)
            throws IOException {
        Path cases = Files.createTempFile(folder, "cases", "");
        try (ObjectOutputStream out = new ObjectOutputStream(Files.newOutputStream(cases))) {
            out.writeObject(new URL[] {origin(Estimator.class), origin(CallRecorder.class)});
            out.writeInt(chosen.size());
            for (CompiledFilter filter : chosen) {
                out.writeObject(Bytecode.write(filter, Files.createTempDirectory(folder, "classes"))
                        .toUri()
                        .toURL());
                out.writeObject(filter.generated().source().qualifiedName());
                out.writeObject(Drives.rough(filter.generated().model()).toArray(double[][]::new));
            }
        }
        List<String> lines = jvm.run(options, Probe.class, cases.toString(), String.valueOf(passes));
        assertThat(lines).hasSameSizeAs(chosen);
        Map<String, Outcome> outcomes = new LinkedHashMap<>();
        for (int i = 0; i < lines.size(); i++) {
            String[] numbers = lines.get(i).split(" ");
            outcomes.put(
                    Filters.name(chosen.get(i)), new Outcome(Long.parseLong(numbers[0]), Long.parseLong(numbers[1])));
        }
        return outcomes;
    }

    private static URL origin(Class<?> type) {
        return type.getProtectionDomain().getCodeSource().getLocation();
    }
}
