package sigmaforge.workbench.smooth;

import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.filter.Stepping;
import sigmaforge.workbench.replay.Estimate;
import sigmaforge.workbench.replay.Replay;
import sigmaforge.workbench.replay.Summary;
import sigmaforge.workbench.rows.Heap;
import sigmaforge.workbench.rows.RowSource;
import sigmaforge.workbench.rows.StoredRows;

/** What the {@code smooth} command needs of any kind of smoother. */
public interface Smoother {
    /** The recipe, written out. */
    String recipe();

    /** The filter that runs forwards. Its params, which may be set, are those of the next smoothing. */
    Estimator filter();

    /** The memory that it needs for a row that comes so many nanoseconds after the latest one before it. */
    long bytes(long gap);

    /** About how many steps a generated filter takes for a gap of so many nanoseconds. One that it refuses takes none. */
    static double stepsIn(Estimator filter, long gap) {
        Stepping stepping = Stepping.of(filter);
        // A fraction of a fixed step counts, since the gaps of a log add up.
        double steps = stepping.period() > 0 ? gap / 1e9 / stepping.period() : stepping.count(0, gap / 1e9);
        return gap == 0 || steps > Stepping.MAX_BRIDGED_STEPS ? 0 : steps;
    }

    /** How many times it goes over the rows. */
    int passes();

    /**
     * Smooths the rows.
     *
     * @param progress is told of so many more rows gone over
     * @throws BadInputException if that cannot be done
     */
    Smoothed smooth(StoredRows rows, LongConsumer progress);

    /** Reads the rows, or refuses them if they and their smoothing would not fit in memory. */
    default StoredRows read(RowSource source) {
        return StoredRows.read(source, this::bytes, Heap.ofThisProcess());
    }

    /** Replays the rows for what the filter made of each reading, and shows the smoothed estimates for its own. */
    default Summary replay(
            StoredRows rows, Smoothed smoothed, List<? extends Replay.Observer> observers, LongConsumer progress) {
        filter().reset();
        Ticker ticker = new Ticker(progress);
        List<Replay.Observer> all = new ArrayList<>(observers);
        all.add((row, replay) -> ticker.tick());
        return Replay.run(rows.source(), filter(), new BetweenRows(rows, smoothed, Estimate.of(filter())), all);
    }
}
