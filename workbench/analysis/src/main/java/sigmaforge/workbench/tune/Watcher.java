package sigmaforge.workbench.tune;

import java.util.function.DoubleConsumer;

/** Who sees a tuning's progress. */
public interface Watcher {
    /** In place of a number of steps that is not known. */
    int UNKNOWN = -1;

    /** Work under way, which takes the energy after each step. */
    interface Task extends DoubleConsumer, AutoCloseable {
        @Override
        void close();
    }

    Task start(String title, int steps);
}
