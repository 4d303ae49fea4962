package sigmaforge.tools.cli.terminal;

import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarConsumer;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import sigmaforge.codegen.support.Progress;
import sigmaforge.targets.host.files.WholeFile;
import sigmaforge.workbench.replay.Summary;

/**
 * A command's standard streams. Results go to {@code out}; progress, warnings and summaries go to {@code err}.
 *
 * @param interactive whether somebody is watching {@code err}
 */
public record Terminal(InputStream in, OutputStream rawOut, PrintWriter out, PrintWriter err, boolean interactive) {
    private static final int BAR_WIDTH = 78;

    /** The root command, which holds the streams of a run. */
    public interface Owner {
        Terminal terminal();
    }

    /** The streams of the run that this command is part of. */
    public static Terminal of(CommandSpec command) {
        return ((Owner) command.root().userObject()).terminal();
    }

    /** The file that {@code -o} names, or else standard output. */
    public WholeFile result(@Nullable Path file) {
        return file == null || isStandardOutput(file)
                ? WholeFile.over(rawOut, "standard output")
                : WholeFile.create(file);
    }

    /** A result that is written only if an option names its file. */
    public @Nullable WholeFile resultIfNamed(@Nullable Path file) {
        return file == null ? null : result(file);
    }

    /** Writes and commits a {@linkplain #resultIfNamed result}, if it was named. */
    public static void finish(@Nullable WholeFile file, Supplier<String> text) {
        if (file != null) {
            file.write(text.get());
            file.commit();
        }
    }

    public static boolean isStandardOutput(@Nullable Path file) {
        return file != null && List.of("-", "/dev/stdout").contains(file.toString());
    }

    /** A bar that redraws itself for somebody watching, and prints a line now and then for a batch job's log. */
    public ProgressBar progress(String task, long total) {
        ProgressBarConsumer screen =
                new DelegatingProgressBarConsumer(
                        line -> err.append(interactive ? "\r" + line : line + "\n")
                                .flush(),
                        BAR_WIDTH) {
                    @Override
                    public void close() {
                        err.append(interactive ? "\r" + " ".repeat(BAR_WIDTH) + "\r" : "")
                                .flush();
                    }
                };
        return new ProgressBarBuilder()
                .setTaskName(task)
                .setInitialMax(total)
                .setStyle(ProgressBarStyle.ASCII)
                .setUpdateIntervalMillis(interactive ? 200 : 30_000)
                .setConsumer(screen)
                .build();
    }

    /** Shows the optimisations that a method needs before its filter can be generated. */
    public Progress preparation() {
        return (title, steps) -> {
            err.println(title + ". This happens once.");
            return stages().start("optimising", steps);
        };
    }

    /** A bar for each stage of some work, under its title. */
    public Progress stages() {
        return (title, steps) -> {
            ProgressBar bar = progress(title, steps);
            return new Progress.Task() {
                @Override
                public void step() {
                    bar.step();
                }

                @Override
                public void close() {
                    bar.stepTo(steps).close();
                }
            };
        };
    }

    public void warn(List<String> warnings) {
        warnings.forEach(warning -> err.println("warning: " + warning));
    }

    public void summarise(Summary summary) {
        summary.lines().forEach(err::println);
        warn(summary.warnings());
    }
}
