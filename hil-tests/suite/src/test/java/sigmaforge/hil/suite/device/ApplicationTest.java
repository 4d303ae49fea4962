package sigmaforge.hil.suite.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sigmaforge.hil.bench.junit.HilExtension;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.runtime.Estimator;
import sigmaforge.targets.host.compile.CompiledFilter;
import sigmaforge.targets.host.files.WholeFile;
import sigmaforge.targets.image.Application;
import sigmaforge.targets.image.Linker;
import sigmaforge.targets.image.platform.Target;
import sigmaforge.targets.image.platform.TargetStore;
import sigmaforge.targets.image.platform.Toolchain;

/** The applications that an image refuses. The example Maven project is one that it takes. */
class ApplicationTest {
    private static final CompiledFilter ROBOT = Rig.ROBOT.compiled();
    private static final Toolchain HOST = Toolchain.find(Target.host(), Optional.empty());

    @TempDir
    static Path folder;

    private static Path module;

    @BeforeAll
    static void compileAModuleWithTheFilter() {
        module = folder.resolve("classes");
        Path descriptor = folder.resolve("module-info.java");
        Path main = folder.resolve("Main.java");
        Path filter = folder.resolve("RobotFilter.java");
        WholeFile.writeAll(Map.of(
                descriptor, "module app { requires sigmaforge.runtime; requires java.logging; }",
                main, "package app; class Main { public static void main(String[] arguments) {} }",
                filter, ROBOT.generated().source().text()));
        Path runtime = Path.of(URI.create(Estimator.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toString()));
        String[] arguments = List.of("-p", runtime, "-d", module, descriptor, main, filter).stream()
                .map(String::valueOf)
                .toArray(String[]::new);
        assertThat(ToolProvider.findFirst("javac").orElseThrow().run(System.out, System.err, arguments))
                .isZero();
    }

    @Test
    void aFilterFromOtherSettings() {
        CompiledFilter other = HilExtension.of(Rig.MODEL).set("range_sd=0.5").compiled();
        assertRefused(other, HOST, List.of(module), "app.Main", "has no RobotFilter of this model");
    }

    @Test
    void aMainClassThatWouldNotStart() {
        assertRefused(ROBOT, HOST, List.of(module), "app.Mian", "app.Mian is in none of");
        assertRefused(ROBOT, HOST, List.of(module), "filters.RobotFilter", "declares no method main");
    }

    @Test
    void aJarThatIsNoModule() {
        Path plain = folder.resolve("plain.jar");
        ToolProvider.findFirst("jar")
                .orElseThrow()
                .run(System.out, System.err, "cf", plain.toString(), "-C", module.toString(), "app");
        assertRefused(ROBOT, HOST, List.of(module, plain), "app.Main", "plain.jar is none");
    }

    @Test
    void aModuleOfTheJdkThatTheTargetLacks() throws IOException {
        TargetStore.Modules added = new TargetStore.Modules(Target.LINUX_ARMHF, 17, folder);
        Files.createFile(Files.createDirectory(added.jmods()).resolve("java.base.jmod"));
        Toolchain arm = new Toolchain(added.target(), HOST.jdk(), Optional.of(added));
        assertRefused(ROBOT, arm, List.of(module), "app.Main", "app requires java.logging, which is not among");
    }

    private static void assertRefused(
            CompiledFilter filter, Toolchain toolchain, List<Path> modules, String main, String message) {
        Optional<Application> application = Optional.of(new Application(modules, main, List.of()));
        assertThatThrownBy(() -> Linker.link(filter, application, toolchain, folder.resolve("image")))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
        assertThat(folder.resolve("image")).doesNotExist();
    }
}
