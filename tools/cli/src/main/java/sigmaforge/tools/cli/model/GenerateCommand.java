package sigmaforge.tools.cli.model;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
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
        if (standalone) {
            // Nothing is ever removed, since another filter in the folder may need it.
            RuntimeSources.neededBy(filter, source -> Files.exists(root.resolve(source.path())))
                    .forEach(source -> files.put(root.resolve(source.path()), source.text()));
        }
        files.put(root.resolve(filter.path()), filter.text());
        WholeFile.writeAll(files);
        Terminal.of(command).out().println(root.resolve(filter.path()));
    }
}
