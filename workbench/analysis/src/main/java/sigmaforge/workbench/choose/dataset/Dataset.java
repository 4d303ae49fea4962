package sigmaforge.workbench.choose.dataset;

import java.util.List;
import java.util.Optional;
import sigmaforge.targets.host.files.Numbers;
import sigmaforge.workbench.rows.Row;
import sigmaforge.workbench.rows.RowLayout;
import sigmaforge.workbench.rows.RowSource;
import sigmaforge.workbench.rows.StoredRows;
import sigmaforge.workbench.simulate.Truth;

/** The rows that every recipe is run on, in replicates that each give one sample of its performance. */
public abstract sealed class Dataset permits ScenarioDataset, LogDataset {
    /** No recipe is judged on fewer replicates. */
    public static final int MIN_REPLICATES = 8;

    /** The most bytes of rows that are held. It is fixed, so that results do not depend on the heap. */
    private static final long MAX_BYTES = 64_000_000;

    /** What a row is charged beside its values. Changing it moves the place where a long log is cut. */
    private static final int BYTES_PER_ROW = 120;

    /** What a recipe is judged by. */
    public enum Criterion {
        /** The distance of its estimates from the truth. */
        ERROR,
        /** How well it predicts each reading. */
        LIKELIHOOD
    }

    /** The rows of one replicate: those from one index up to another. */
    public record Replicate(StoredRows rows, int from, int to) {
        public int size() {
            return to - from;
        }

        /** Makes the row the replicate's own with this index, counted from 0. */
        public void fill(Row row, int index) {
            rows.fill(row, from + index);
        }
    }

    final RowLayout layout;
    final Criterion criterion;

    Dataset(RowLayout layout, Criterion criterion) {
        this.layout = layout;
        this.criterion = criterion;
    }

    /** At most so many runs of a scenario. They are those that {@code compare} makes with the same seed. */
    public static Dataset of(Truth truth, long seed, int runs, Optional<Criterion> criterion) {
        return new ScenarioDataset(truth, seed, runs, criterion.orElse(Criterion.ERROR));
    }

    /** A log, which is judged by the error if it has a truth, unless a criterion is given. */
    public static Dataset of(RowSource log, Optional<Criterion> criterion) {
        return LogDataset.read(log, criterion);
    }

    public final RowLayout layout() {
        return layout;
    }

    public final Criterion criterion() {
        return criterion;
    }

    static int maxRows(RowLayout layout) {
        return (int) (MAX_BYTES / (BYTES_PER_ROW + 8L * layout.size()));
    }

    public abstract int replicates();

    /** Safe for concurrent use. */
    public abstract Replicate replicate(int number);

    /** Whether a filter goes on from one replicate to the next, and does not start from its prior. */
    public abstract boolean isContinuous();

    /** What users call a replicate. */
    public final String replicateName(boolean plural) {
        return isContinuous() ? (plural ? "stretches" : "stretch") : (plural ? "runs" : "run");
    }

    public abstract String description();

    /** What the user should know of the rows. */
    public abstract List<String> warnings();

    /** Whether a scenario's {@code lost when} applies. */
    public boolean judgesLoss() {
        return false;
    }

    /** Whether a replicate is lost that ends with this truth and these errors, in SI. */
    public boolean isLost(Row truth, double[] errors) {
        return false;
    }

    public final String count(long replicates) {
        return Numbers.count(replicates) + " " + replicateName(replicates != 1);
    }
}
