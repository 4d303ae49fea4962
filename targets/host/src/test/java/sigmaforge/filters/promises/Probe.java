package sigmaforge.filters.promises;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.lang.management.ManagementFactory;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.LongSupplier;

/**
 * Runs in a JVM of its own. For each case in a file it prints the bytes that the last pass through the calls allocated,
 * and a hash of the answers of the first. With one pass, each case has a new class loader and so starts cold.
 */
final class Probe {
    private Probe() {}

    public static void main(String[] arguments) throws IOException, ReflectiveOperationException {
        ThreadMXBean meter = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        meter.getCurrentThreadAllocatedBytes();
        int passes = Integer.parseInt(arguments[1]);
        try (ObjectInputStream cases = new ObjectInputStream(Files.newInputStream(Path.of(arguments[0])))) {
            URL[] shared = (URL[]) cases.readObject();
            ClassLoader warm = new URLClassLoader(shared, null);
            for (int left = cases.readInt(); left > 0; left--) {
                URL own = (URL) cases.readObject();
                URL[] all = Arrays.copyOf(shared, shared.length + 1);
                all[shared.length] = own;
                ClassLoader loader = new URLClassLoader(all, passes == 1 ? null : warm);
                Object filter = loader.loadClass((String) cases.readObject())
                        .getConstructor()
                        .newInstance();
                Runnable player = (Runnable) loader.loadClass(CallRecorder.class.getName())
                        .getConstructors()[0]
                        .newInstance(filter, cases.readObject());
                long allocated = 0;
                long hash = 0;
                for (int pass = 0; pass < passes; pass++) {
                    long before = meter.getCurrentThreadAllocatedBytes();
                    player.run();
                    allocated = meter.getCurrentThreadAllocatedBytes() - before;
                    hash = pass == 0 ? ((LongSupplier) player).getAsLong() : hash;
                }
                System.out.println(allocated + " " + hash);
            }
        }
    }
}
