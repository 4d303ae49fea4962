package sigmaforge.workbench.rows;

import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.targets.host.files.Numbers;

/** The memory that Java may use, against which a task is weighed before it starts. */
public record Heap(long bytes) {
    private static final long MEGABYTE = 1 << 20;

    /** For the compiler's remains, the model and the charts. */
    private static final long RESERVE = 32 * MEGABYTE;

    /** A collector that has less than the rest to work in spends its time collecting. */
    private static final double FULL = 0.85;

    /** Some collectors keep up to this share of what {@code -Xmx} gives to themselves. */
    private static final double WITHHELD = 0.05;

    public static Heap ofThisProcess() {
        return new Heap(Runtime.getRuntime().maxMemory());
    }

    public boolean holds(long data) {
        return needed(data) <= bytes;
    }

    /** Refuses the task unless its data fit, and says what would do. */
    public void require(long data, String task) {
        if (!holds(data)) {
            long enough = (long) Math.ceil(needed(data) / (1 - WITHHELD) / MEGABYTE);
            throw new BadInputException(task + " needs " + Numbers.count(enough) + " MB of memory, and Java has "
                    + Numbers.count(bytes / MEGABYTE) + " MB; give it more with JAVA_OPTS=-Xmx" + enough
                    + "m, or split the log");
        }
    }

    private static double needed(long data) {
        return (data + RESERVE) / FULL;
    }
}
