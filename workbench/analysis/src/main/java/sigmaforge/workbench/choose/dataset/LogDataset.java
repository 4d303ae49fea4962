package sigmaforge.workbench.choose.dataset;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.targets.host.files.Numbers;
import sigmaforge.workbench.choose.dataset.Dataset.Criterion;
import sigmaforge.workbench.choose.dataset.Dataset.Replicate;
import sigmaforge.workbench.rows.RowSource;
import sigmaforge.workbench.rows.StoredRows;

/** Cuts a log into stretches, since the errors in neighbouring rows are not independent. */
public final class LogDataset {
    private static final int STRETCHES = 32;

    private LogDataset() {}

    /** Unless a criterion is given, the log is judged by the error if it has a truth. */
    public static Dataset read(RowSource log, Optional<Criterion> given) {
        StoredRows rows = new StoredRows(log.layout());
        BitSet withTruth = new BitSet();
        BitSet withReading = new BitSet();
        int sensors = log.layout().sensorCount();
        int limit = Dataset.maxRows(log.layout());
        while (rows.size() < limit && log.next()) {
            withTruth.set(rows.size(), log.row().hasTruth());
            withReading.set(rows.size(), IntStream.range(0, sensors).anyMatch(log.row()::hasReading));
            rows.add(log.row());
        }
        boolean cut = rows.size() == limit && log.next();
        List<String> warnings = new ArrayList<>(log.warnings());
        if (cut) {
            warnings.add("only the log's first " + Numbers.count(limit)
                    + " rows are used, which is as many as choose holds");
        }

        boolean hasTruth = withTruth.cardinality() >= Dataset.MIN_REPLICATES;
        Criterion criterion = given.orElse(hasTruth ? Criterion.ERROR : Criterion.LIKELIHOOD);
        BitSet judged = criterion == Criterion.ERROR ? withTruth : withReading;
        if (judged.cardinality() < Dataset.MIN_REPLICATES) {
            throw new BadInputException("the log has " + Numbers.count(judged.cardinality(), "row") + " with "
                    + (criterion == Criterion.ERROR ? "a truth" : "a reading") + ", and choose needs "
                    + Dataset.MIN_REPLICATES + " or more"
                    + warnings.stream().map(warning -> "\n  " + warning).collect(Collectors.joining()));
        }
        List<Replicate> stretches = stretches(rows, judged.stream().toArray());
        String description = "a log of " + Numbers.count(rows.size(), "row") + " in " + stretches.size() + " stretches";
        return new Dataset(
                log.layout(),
                criterion,
                stretches.size(),
                stretches::get,
                true,
                Optional.empty(),
                description,
                warnings);
    }

    /** Each gets an equal share of the rows with these indices. */
    private static List<Replicate> stretches(StoredRows rows, int[] judged) {
        List<Replicate> stretches = new ArrayList<>();
        int count = Math.min(STRETCHES, judged.length);
        for (int i = 0, from = 0; i < count; i++) {
            int to = judged[(int) ((i + 1L) * judged.length / count) - 1] + 1;
            stretches.add(new Replicate(rows, from, to));
            from = to;
        }
        return stretches;
    }
}
