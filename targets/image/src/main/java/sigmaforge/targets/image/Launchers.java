package sigmaforge.targets.image;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import sigmaforge.modeldsl.syntax.TextFile;
import sigmaforge.runtime.device.Device;
import sigmaforge.runtime.device.Firmware;
import sigmaforge.runtime.device.Responder;
import sigmaforge.targets.host.compile.CompiledFilter;

/** What starts an image's programs: their scripts, the options of their JVMs, and the systemd unit. */
final class Launchers {
    private static final String FILTER = "filter";
    private static final int MEBIBYTE = 1 << 20;

    /** Buffers that are as long as a frame: for replies, peers, the self-test and checkpoints, with some to spare. */
    private static final int FRAME_BUFFERS = 16;

    private Launchers() {}

    /** Writes {@code bin/filter} into an image that holds its firmware, and returns the options of its JVM. */
    static List<String> writeFilter(Path image, CompiledFilter filter, Firmware firmware) throws IOException {
        List<String> options = jvmOptions(filter, firmware, Files.size(image.resolve(Firmware.PATH)));
        write(image, FILTER, ModuleJars.RUNTIME + "/" + Device.class.getName(), options);
        return options;
    }

    static void writeApplication(Path image, String main, List<String> options) throws IOException {
        write(image, "application", main, options);
    }

    /** Writes the unit, and returns its name. */
    static String writeService(Path image, String model) throws IOException {
        String name = serviceName(model);
        Files.writeString(
                image.resolve(name + ".service"),
                TextFile.resource(Launchers.class, "filter.service").replace("@NAME@", name));
        return name;
    }

    private static List<String> jvmOptions(CompiledFilter filter, Firmware firmware, long firmwareBytes) {
        long buffers = (long) FRAME_BUFFERS * new Responder(filter.newInstance(), firmware).frameLimit();
        // Twice what is live, as the collector's old generation is only two thirds of the heap.
        long live = filter.generated().memoryBytes() + buffers + firmwareBytes;
        long heap = 8 + 2 * (live / MEBIBYTE);
        return List.of(
                "-Xms" + heap + "m",
                "-Xmx" + heap + "m",
                "-XX:+UseSerialGC",
                "-XX:-UseTLAB",
                "-XX:-UsePerfData",
                // The JIT compiles even branches that it has not seen taken, so a first outlier undoes no compilation.
                "-XX:PerMethodTrapLimit=0",
                "-XX:PerBytecodeTrapLimit=0",
                // It counts calls and loop iterations, and so underrates long code without loops.
                "-XX:CompileCommand=quiet",
                "-XX:CompileCommand=CompileThresholdScaling,"
                        + filter.generated().source().packageName() + ".*::*,0.1",
                "-XX:+ExitOnOutOfMemoryError",
                "-XX:+DisplayVMOutputToStderr",
                "-Xlog:disable",
                "-Xlog:all=warning:stderr",
                "-Djdk.lang.Process.launchMechanism=FORK");
    }

    /** Writes {@code bin/PROGRAM} and the file of its JVM options. */
    private static void write(Path image, String program, String main, List<String> options) throws IOException {
        String optionsFile = "conf/" + (program.equals(FILTER) ? "jvm" : program) + ".options";
        Files.writeString(
                image.resolve(optionsFile),
                options.stream().map(option -> quoted(option) + "\n").collect(Collectors.joining()));
        Files.writeString(
                image.resolve("bin").resolve(program),
                TextFile.resource(Launchers.class, "launcher.sh")
                        .replace("@PROGRAM@", program)
                        .replace("@OPTIONS@", optionsFile)
                        .replace("@MAIN@", main.replace("'", "'\\''")));
    }

    /** An option as one word of a file of the java command's arguments. */
    private static String quoted(String option) {
        return option.matches("[-+=:.,/\\w]+")
                ? option
                : '"'
                        + option.replaceAll("[\\\\\"]", "\\\\$0")
                                .replace("\n", "\\n")
                                .replace("\r", "\\r")
                        + '"';
    }

    /** {@code WheeledRobot} becomes {@code wheeled-robot-filter}. systemd takes ASCII only. */
    private static String serviceName(String model) {
        return (model.replaceAll("([a-z0-9])([A-Z])", "$1-$2") + "-filter")
                .toLowerCase(Locale.ROOT)
                .replaceAll("[^a-z0-9]+", "-")
                .replaceAll("^-", "");
    }
}
