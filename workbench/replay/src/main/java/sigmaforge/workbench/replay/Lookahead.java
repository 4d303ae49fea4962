package sigmaforge.workbench.replay;

import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.runtime.filter.Excursion;
import sigmaforge.runtime.filter.InputTiming;
import sigmaforge.runtime.filter.Stepping;
import sigmaforge.workbench.rows.Row;

/** Shows what a filter predicts for the time of a row that holds only truth, and then puts the filter back. */
final class Lookahead {

    private final Estimator filter;
    private final InputTiming timing;
    private final Excursion excursion;

    /** Whether two predictions make the same steps as one, so that each look can go on from the last. */
    private final boolean continues;

    private boolean away;
    private long reached;

    Lookahead(Estimator filter, Stepping stepping, InputTiming timing) {
        this.filter = filter;
        this.timing = timing;
        excursion = new Excursion(filter);
        continues = !timing.hasSamples() && (stepping.period() > 0 || stepping.substep() > 0);
    }

    /**
     * Predicts to the row's time.
     *
     * @param now the filter's own time, which is earlier
     * @param sampledUntil the end of the last interval whose samples the filter has
     */
    Status to(Row row, long now, long sampledUntil) {
        if (!continues || row.nanos() < reached) {
            end();
        }
        if (!away) {
            excursion.leave();
            away = true;
            reached = now;
        }
        if (timing.hasSamples() && row.sampledUntil() > sampledUntil) {
            for (int i = 0; i < filter.inputSize(); i++) {
                if (!Double.isNaN(row.values()[i])) {
                    filter.setInput(i, row.values()[i]);
                }
            }
            filter.beginInterval((row.sampledUntil() - now) / 1e9);
        }
        Status status = filter.predict((row.nanos() - reached) / 1e9);
        reached = status == Status.OK ? row.nanos() : reached;
        return status;
    }

    void end() {
        if (away) {
            excursion.comeBack();
            away = false;
        }
    }
}
