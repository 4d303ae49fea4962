package sigmaforge.hil.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * Prints how the cost of a step grows with the number of dense states, beside EJML's. Each line has a JVM of its own.
 */
public final class Scaling {
    private static final List<String> SIZES =
            List.of("4", "6", "8", "10", "12", "14", "16", "20", "24", "32", "48", "64", "100");
    private static final List<String> RECIPES = List.of("ekf", "ckf", "cqkf+sqrt");

    private Scaling() {}

    /** The arguments are numbers of states and recipes, or {@code all}. Either kind defaults to its full list. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        List<String> words =
                Stream.of(arguments).filter(word -> !word.equals("all")).toList();
        List<String> sizes =
                words.stream().filter(word -> word.matches("[0-9]+")).toList();
        List<String> recipes =
                words.stream().filter(word -> !sizes.contains(word)).toList();
        System.out.println("Java " + Runtime.version() + " on " + System.getProperty("os.arch"));
        System.out.println(ScalingCase.HEADINGS);
        boolean failed = false;
        for (String recipe : recipes.isEmpty() ? RECIPES : recipes) {
            for (String size : sizes.isEmpty() ? SIZES : sizes) {
                if (fork(size, recipe) != 0) {
                    System.out.println(recipe + " failed on " + size + " states");
                    failed = true;
                }
            }
        }
        System.exit(failed ? 1 : 0);
    }

    private static int fork(String size, String recipe) throws IOException, InterruptedException {
        return new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:+UseSerialGC",
                        "-XX:CompileCommand=quiet",
                        compileSooner(SigmaforgeFilter.PACKAGE),
                        compileSooner(CompiledEquation.PACKAGE),
                        "-classpath",
                        System.getProperty("java.class.path"),
                        ScalingCase.class.getName(),
                        size,
                        recipe)
                .inheritIO()
                .start()
                .waitFor();
    }

    /**
     * Code without loops reaches the JIT's last tier after 5,000 calls, which would be a minute of the longest steps.
     */
    private static String compileSooner(String packageName) {
        return "-XX:CompileCommand=CompileThresholdScaling," + packageName + ".*::*,0.05";
    }
}
