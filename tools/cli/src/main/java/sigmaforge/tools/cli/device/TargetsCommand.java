package sigmaforge.tools.cli.device;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import sigmaforge.targets.image.platform.Jdk;
import sigmaforge.targets.image.platform.ModuleSource;
import sigmaforge.targets.image.platform.Target;
import sigmaforge.targets.image.platform.TargetStore;
import sigmaforge.targets.image.platform.Toolchain;
import sigmaforge.tools.cli.terminal.Subcommand;

/** {@code sigmaforge targets}. */
@Command(
        name = "targets",
        description = "Lists or adds the platforms that images can be linked for.",
        footer = "%nExample: sigmaforge targets add linux-aarch64 --from debian")
public final class TargetsCommand extends Subcommand implements Runnable {
    @Override
    public void run() {
        list();
    }

    @Command(
            name = "list",
            description = "Shows each target, and what it would be linked with.",
            footer = "%nExample: sigmaforge targets list")
    void list() {
        TargetStore store = TargetStore.ofUser();
        List<Jdk> jdks = Jdk.installed();
        for (Target target : Target.values()) {
            terminal().out().printf("%-14s %s%n", target, Toolchain.status(target, jdks, store));
        }
        terminal().err().println("added targets are kept in " + store.folder());
    }

    @Command(
            name = "add",
            description = "Fetches a target's jmods into the user's cache. Installs nothing.",
            footer = "%nExample: sigmaforge targets add linux-armhf --from debian --java 17")
    void add(
            @Parameters(paramLabel = "T", description = "linux-x64, linux-aarch64 or linux-armhf.") String name,
            @Option(
                            names = "--from",
                            required = true,
                            paramLabel = "debian|adoptium|PATH",
                            description = "PATH is a JDK or its jmods, as a folder, tar.gz or zip.")
                    String from,
            @Option(
                            names = "--java",
                            paramLabel = "N",
                            description = "The Java version to download. By default that of the best jlink here.")
                    @Nullable
                    Integer java,
            @Option(
                            names = "--mirror",
                            paramLabel = "URL",
                            description = "In place of the mirror that apt uses, or of Adoptium's API.")
                    @Nullable
                    String mirror) {
        TargetStore store = TargetStore.ofUser();
        Target target = Target.named(name);
        List<Jdk> jdks = Jdk.installed();
        int version = TargetStore.javaFor(target, java == null ? OptionalInt.empty() : OptionalInt.of(java), jdks);
        ModuleSource source = ModuleSource.named(from, Optional.ofNullable(mirror));
        terminal().err().println("fetching " + target + " from " + source.name());
        TargetStore.Modules modules = store.add(target, source, version);
        terminal().out().println("added " + target + " with Java " + modules.java() + " in " + modules.folder());
        terminal().out().println(target + " is " + Toolchain.status(target, jdks, store));
    }
}
