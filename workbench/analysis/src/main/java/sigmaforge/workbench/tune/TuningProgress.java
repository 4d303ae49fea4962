package sigmaforge.workbench.tune;

import java.util.function.DoubleConsumer;

/** Shows a tuning's progress. */
public interface TuningProgress {
    /** In place of a number of steps that is not known. */
    int UNKNOWN = -1;

    /** Work under way, which is told the objective's value after each step. */
    interface Task extends DoubleConsumer, AutoCloseable {
        @Override
        void close();
    }

    Task start(String title, int steps);
}
