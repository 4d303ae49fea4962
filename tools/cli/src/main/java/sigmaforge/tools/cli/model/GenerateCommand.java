package sigmaforge.tools.cli.model;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.lang.model.SourceVersion;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import sigmaforge.codegen.JavaSource;
import sigmaforge.codegen.RuntimeSources;
import sigmaforge.targets.host.files.Folders;
import sigmaforge.targets.host.files.Sha256;
import sigmaforge.targets.host.files.WholeFile;
import sigmaforge.tools.cli.options.ModelCommand;
import sigmaforge.tools.cli.options.ModelOptions;

/** {@code sigmaforge generate}. */
@Command(
        name = "generate",
        description = "Writes the filter's Java source, and prints its path.",
        footer = "%nExample: sigmaforge generate examples/robot.ssm -o src --package com.acme.nav --standalone")
public final class GenerateCommand extends ModelCommand implements Runnable {
    /** The SHA-256 of each file that an earlier release wrote, and that this one has under another name. */
    private static final Set<String> RENAMED = Set.of(
            "1d24faafdf9476c894ce41465688ec802a94f5f88c1836c13494f1f442a627cc",
            "87c3d9f43bef28906374d3eee7fcd36e11a7c2081b9d8680ad50727c19a592e0",
            "48ff17607cd40276e8a9a420678227cc0a7f74f1cba03cd614f4724c116f1acc");

    @Option(
            names = {"-o", "--output"},
            paramLabel = "DIR",
            required = true,
            description = "The source root.")
    Path root = Path.of("");

    @Option(names = "--package", paramLabel = "P", description = "By default " + ModelOptions.DEFAULT_PACKAGE + ".")
    String packageName = ModelOptions.DEFAULT_PACKAGE;

    @Option(
            names = "--standalone",
            description = "Adds the runtime's sources that the filter uses, so that javac alone compiles DIR.")
    boolean standalone;

    @Override
    public void run() {
        boolean valid = packageName.isEmpty() || SourceVersion.isName(packageName);
        require(valid, "--package " + packageName + ": not a Java package name such as com.acme.nav");
        JavaSource filter = model.generate(packageName).source();
        Map<Path, String> files = new LinkedHashMap<>();
        files.put(root.resolve(filter.path()), filter.text());
        List<Path> present = standalone ? Folders.files(root.resolve("sigmaforge/runtime"), ".java") : List.of();
        if (standalone) {
            RuntimeSources.neededBy(filter, source -> present.contains(root.resolve(source.path())))
                    .forEach(source -> files.put(root.resolve(source.path()), source.text()));
        }
        WholeFile.writeAll(files);
        terminal()
                .warn(present.stream()
                        .filter(file -> !files.containsKey(file) && !removedAsRenamed(file))
                        .map(file -> file + " is not of this release's runtime, and may not compile with it; delete it")
                        .toList());
        terminal().out().println(root.resolve(filter.path()));
    }

    /** Only a file that is byte for byte as it was written is removed, so that no edit is lost. */
    private static boolean removedAsRenamed(Path file) {
        try {
            return RENAMED.contains(Sha256.of(file)) && Files.deleteIfExists(file);
        } catch (IOException e) {
            return false;
        }
    }
}
