package sigmaforge.workbench.choose.dataset;

import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.IntFunction;
import sigmaforge.targets.host.files.Numbers;
import sigmaforge.workbench.rows.Row;
import sigmaforge.workbench.rows.RowLayout;
import sigmaforge.workbench.rows.StoredRows;

/**
 * The rows that every recipe is run on, in replicates that each give one sample of its performance.
 *
 * @param source gives the replicate of a number, on any thread
 * @param isContinuous whether a filter goes on from one replicate to the next, and does not start from its prior
 * @param loss whether a replicate is lost that ends with this truth and these errors, in SI
 */
public record Dataset(
        RowLayout layout,
        Criterion criterion,
        int replicates,
        IntFunction<Replicate> source,
        boolean isContinuous,
        Optional<BiPredicate<Row, double[]>> loss,
        String description,
        List<String> warnings) {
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

    static int maxRows(RowLayout layout) {
        return (int) (MAX_BYTES / (BYTES_PER_ROW + 8L * layout.size()));
    }

    public Replicate replicate(int number) {
        return source.apply(number);
    }

    public boolean judgesLoss() {
        return loss.isPresent();
    }

    /** What users call the replicates. */
    public String replicatesName() {
        return isContinuous ? "stretches" : "runs";
    }

    /** So many replicates, in words. A recipe never has just one. */
    public String count(int number) {
        return Numbers.count(number) + " " + replicatesName();
    }
}
