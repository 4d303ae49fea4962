package sigmaforge.tools.cli.device;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import sigmaforge.codegen.GeneratedFilter;
import sigmaforge.targets.host.compile.CompiledFilter;
import sigmaforge.targets.host.files.Numbers;
import sigmaforge.targets.image.Image;
import sigmaforge.targets.image.Linker;
import sigmaforge.targets.image.platform.Toolchain;
import sigmaforge.tools.cli.options.ModelCommand;

/** {@code sigmaforge image}. */
@Command(
        name = "image",
        description = "Links the filter with a minimal Java runtime. DIR/bin/filter starts it.",
        footer = "%nExample: sigmaforge image examples/robot.ssm -o robot --target linux-aarch64 --archive")
public final class ImageCommand extends ModelCommand implements Runnable {
    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "DIR",
            description = "A new or empty folder, or an earlier image.")
    Path folder = Path.of("");

    @Mixin
    ToolchainOptions toolchain;

    @Option(
            names = "--archive",
            arity = "0..1",
            paramLabel = "FILE",
            description = "Also writes a reproducible tar.gz, by default DIR.tar.gz.")
    @Nullable
    String archive;

    @Override
    public void run() {
        Path packed = archive == null
                ? null
                : Path.of(archive.isEmpty() ? folder.toAbsolutePath().normalize() + ".tar.gz" : archive);
        requireDistinct(model.file(), List.of(), packed);
        GeneratedFilter filter = model.generate();
        Toolchain tools = toolchain.find(terminal());
        Image image = Linker.link(CompiledFilter.of(filter), tools, folder);
        terminal().out().println(folder + ": " + image.summary());
        if (packed != null) {
            image.archive(packed);
            terminal()
                    .out()
                    .println(packed + ": " + Numbers.rounded(packed.toFile().length() / 1e6) + " MB");
        }
    }
}
