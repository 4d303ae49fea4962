package sigmaforge.runtime.device;

import java.nio.file.Path;
import java.util.Optional;
import sigmaforge.runtime.link.Address;

/** The command line of {@code bin/filter}. */
final class DeviceOptions {
    static final String USAGE = """
            Usage: filter [OPTION]...
            Runs the filter of this image, and answers requests on its link.

              --listen ADDRESS            stdio (the default), serial:DEVICE:BAUD, tcp:[HOST:]PORT or
                                          udp:[HOST:]PORT. With no host it listens on loopback only.
              --checkpoint FILE           Resume from this file, and keep the estimate in it.
              --checkpoint-every SECONDS  The time between checkpoints (1).
              --warm-up SECONDS           The longest that the JIT is warmed at start (0.3; 3 with --self-test).
              --self-test                 Only test and warm up, then print this board's step times.
              --help                      Print this text.
            """;

    Address address = new Address.Stdio();
    Optional<Path> checkpoint = Optional.empty();
    long checkpointNanoseconds = 1_000_000_000;
    boolean selfTest;
    boolean help;
    private long warmUpNanoseconds = -1;

    /** Throws {@link IllegalArgumentException} with a message for the user. */
    DeviceOptions(String... arguments) {
        for (int i = 0; i < arguments.length; i++) {
            int equals = arguments[i].indexOf('=');
            String name = equals < 0 ? arguments[i] : arguments[i].substring(0, equals);
            switch (name) {
                case "--self-test" -> selfTest = true;
                case "--help", "-h" -> help = true;
                case "--listen", "--checkpoint", "--checkpoint-every", "--warm-up" -> {
                    String value = equals >= 0
                            ? arguments[i].substring(equals + 1)
                            : ++i < arguments.length ? arguments[i] : "";
                    set(name, value);
                }
                default -> throw new IllegalArgumentException("unknown option '" + name + "'; see --help");
            }
        }
    }

    long warmUpNanoseconds() {
        return warmUpNanoseconds >= 0 ? warmUpNanoseconds : selfTest ? 3_000_000_000L : 300_000_000L;
    }

    private void set(String name, String value) {
        if (value.isEmpty()) {
            throw new IllegalArgumentException(name + " needs a value");
        }
        switch (name) {
            case "--listen" -> address = Address.parse(value);
            case "--checkpoint" -> checkpoint = Optional.of(Path.of(value));
            case "--checkpoint-every" -> checkpointNanoseconds = nanoseconds(name, value, 0.001);
            default -> warmUpNanoseconds = nanoseconds(name, value, 0);
        }
    }

    private static long nanoseconds(String name, String text, double least) {
        double seconds = text.matches("[0-9]*\\.?[0-9]+([eE]-?[0-9]+)?") ? Double.parseDouble(text) : -1;
        if (seconds < least || seconds > 1e6) {
            throw new IllegalArgumentException(
                    name + " takes a number of seconds from " + least + " to 1000000, not '" + text + "'");
        }
        return Math.round(seconds * 1e9);
    }
}
