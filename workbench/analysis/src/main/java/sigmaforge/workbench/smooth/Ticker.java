package sigmaforge.workbench.smooth;

import java.util.function.LongConsumer;

/** Reports progress in batches, since a bar takes a lock for each report. */
public final class Ticker {
    private static final int BATCH = 256;

    private final LongConsumer progress;
    private int pending;

    public Ticker(LongConsumer progress) {
        this.progress = progress;
    }

    /** Counts one row. */
    public void tick() {
        if (++pending == BATCH) {
            progress.accept(pending);
            pending = 0;
        }
    }
}
