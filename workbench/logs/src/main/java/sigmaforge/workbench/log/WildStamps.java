package sigmaforge.workbench.log;

import java.util.function.BooleanSupplier;
import sigmaforge.modeldsl.model.Flow;
import sigmaforge.modeldsl.model.Step;
import sigmaforge.runtime.filter.Stepping;
import sigmaforge.runtime.sequencer.Sequencer;
import sigmaforge.workbench.rows.Row;
import sigmaforge.workbench.rows.RowLayout;

/**
 * Tells a wrong stamp from a long gap, by the row after it. Bridging to a wrong stamp would make all the rest of the log
 * late. Only a row that is more steps ahead than one prediction takes is in doubt, so no other is held back.
 */
final class WildStamps {

    private final long inDoubt;
    private final Row doubted;
    private final Row following;
    private boolean hasFollowing;
    private long latest;

    WildStamps(RowLayout layout) {
        Step step = layout.model().step();
        double length = step.period()
                .orElse(step.flow()
                        .filter(flow -> !flow.linear())
                        .map(Flow::substep)
                        .orElse(0.0));
        inDoubt = length > 0 ? (long) (length * Stepping.MAX_STEPS * 1e9) : Long.MAX_VALUE;
        doubted = new Row(layout);
        following = new Row(layout);
    }

    /**
     * Moves the row to the next, or returns false after the last.
     *
     * @param read fills the row with the log's next, if there is one
     */
    boolean next(BooleanSupplier read, Row row) {
        if (hasFollowing) {
            row.copyFrom(following);
            hasFollowing = false;
        } else if (!read.getAsBoolean()) {
            return false;
        }
        if (row.isTruthOnly() || row.nanos() <= latest) {
            return true;
        }
        if (row.nanos() - latest > inDoubt) {
            doubted.copyFrom(row);
            hasFollowing = read.getAsBoolean();
            following.copyFrom(row);
            row.copyFrom(doubted);
            if (hasFollowing && following.nanos() < latest + (row.nanos() - latest) / 2) {
                row.setSampledUntil(Sequencer.WILD_STAMP);
                return true;
            }
        }
        latest = row.nanos();
        return true;
    }
}
