package sigmaforge.tools.cli.model;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.lang.model.SourceVersion;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import sigmaforge.codegen.JavaSource;
import sigmaforge.codegen.RuntimeSources;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.targets.host.files.Folders;
import sigmaforge.targets.host.files.WholeFile;
import sigmaforge.tools.cli.options.ModelOptions;
import sigmaforge.tools.cli.terminal.Terminal;

/** {@code sigmaforge generate}. */
@Command(
        name = "generate",
        description = "Writes the filter's Java source, and prints its path.",
        footer = "%nExample: sigmaforge generate examples/robot.ssm -o src --package com.acme.nav --standalone")
public final class GenerateCommand implements Runnable {
    @Spec
    CommandSpec command;

    @Mixin
    ModelOptions model;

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
        if (!packageName.isEmpty() && !SourceVersion.isName(packageName)) {
            throw new BadInputException("--package " + packageName + ": not a Java package name such as com.acme.nav");
        }
        JavaSource filter = model.generate(packageName).source();
        Map<Path, String> files = new LinkedHashMap<>();
        files.put(root.resolve(filter.path()), filter.text());
        if (standalone) {
            addRuntime(filter, files);
        }
        WholeFile.writeAll(files);
        Terminal.of(command).out().println(root.resolve(filter.path()));
    }

    /** Nothing is ever removed from the folder, since another filter in it may need it. */
    private void addRuntime(JavaSource filter, Map<Path, String> files) {
        List<Path> present = Folders.files(root.resolve("sigmaforge/runtime"), ".java");
        RuntimeSources.neededBy(filter, source -> present.contains(root.resolve(source.path())))
                .forEach(source -> files.put(root.resolve(source.path()), source.text()));
        Terminal.of(command)
                .warn(present.stream()
                        .filter(file -> !files.containsKey(file))
                        .map(file -> file + " is not of this release's runtime, and may not compile with it; delete it")
                        .toList());
    }
}
