package sigmaforge.workbench.log;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import sigmaforge.codegen.support.ModelTiming;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.runtime.filter.Stepping;
import sigmaforge.runtime.sequencer.SampleQueue;
import sigmaforge.runtime.sequencer.Sequencer;
import sigmaforge.targets.host.files.Numbers;
import sigmaforge.workbench.rows.Row;
import sigmaforge.workbench.rows.RowLayout;

/** Passes the rows of a model with averaged or accumulated inputs through a {@link SampleQueue}. */
final class WaitingRows {

    static final int CAPACITY = 4096;

    private final RowLayout layout;
    private final SampleQueue queue;
    private final List<Row> slots = new ArrayList<>();
    private final Incidents refused = new Incidents();
    private final Incidents overflows = new Incidents();
    private boolean ended;

    /** How often something befell an input, and the first case. */
    private final class Incidents {
        private long count;
        private String first = "";

        void add(int input, Row row) {
            if (input != SampleQueue.NONE && count++ == 0) {
                first = "'" + layout.slots().get(input).name() + "' at " + row.place();
            }
        }
    }

    WaitingRows(RowLayout layout) {
        this.layout = layout;
        Model model = layout.model();
        // Whether a flow has a limit depends on the recipe, so only a fixed step's is sure to be one.
        long longestGap = Stepping.fixed(model.step().period().orElse(0)).longestGap();
        queue = new SampleQueue(ModelTiming.of(model), layout.inputSize(), longestGap, CAPACITY);
    }

    /**
     * The next row that is ready, or null after the last.
     *
     * @param read fills {@code arrival} with the log's next row, if there is one
     */
    @Nullable
    Row next(BooleanSupplier read, Row arrival) {
        int slot = queue.poll();
        while (slot == SampleQueue.NONE && !ended) {
            ended = !read.getAsBoolean();
            if (ended) {
                queue.close();
            } else if (arrival.sampledUntil() == Sequencer.WILD_STAMP) {
                return arrival;
            } else {
                slot(queue.offer(arrival.nanos(), arrival.values(), arrival.isTruthOnly()))
                        .copyFrom(arrival);
                refused.add(queue.refusedInput(), arrival);
            }
            slot = queue.poll();
        }
        if (slot == SampleQueue.NONE) {
            return null;
        }
        Row row = slot(slot);
        queue.inputs(slot, row.values());
        row.setSampledUntil(queue.until());
        overflows.add(queue.overflowedInput(), row);
        return row;
    }

    private Row slot(int slot) {
        while (slots.size() <= slot) {
            slots.add(new Row(layout));
        }
        return slots.get(slot);
    }

    List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        if (refused.count > 0) {
            warnings.add("input samples refused in " + Numbers.count(refused.count, "row")
                    + ", as infinite or no newer than the input's last one, first " + refused.first);
        }
        if (overflows.count > 0) {
            warnings.add(
                    Numbers.count(CAPACITY, "row") + " waited for an input's next sample, and then went on without it ("
                            + Numbers.count(overflows.count, "time") + "), first for " + overflows.first
                            + "; 'stale after' says how long to wait");
        }
        return warnings;
    }
}
