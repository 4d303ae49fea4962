package sigmaforge.workbench.choose.dataset;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.targets.host.files.Numbers;
import sigmaforge.workbench.rows.RowSource;
import sigmaforge.workbench.rows.StoredRows;

/** A log in stretches, each with the same number of rows to judge by. Errors in neighbouring rows are not independent. */
final class LogDataset extends Dataset {
    private static final int STRETCHES = 32;

    private final List<Replicate> stretches = new ArrayList<>();
    private final int rows;
    private final List<String> warnings;

    /** With the indices of the rows to judge by. */
    private LogDataset(Criterion criterion, StoredRows rows, int[] judged, List<String> warnings) {
        super(rows.layout(), criterion);
        this.rows = rows.size();
        this.warnings = warnings;
        if (judged.length < MIN_REPLICATES) {
            throw new BadInputException("the log has " + Numbers.count(judged.length, "row") + " with "
                    + (criterion == Criterion.ERROR ? "a truth" : "a reading") + ", and choose needs "
                    + MIN_REPLICATES + " or more"
                    + warnings.stream().map(warning -> "\n  " + warning).collect(Collectors.joining()));
        }
        int count = Math.min(STRETCHES, judged.length);
        for (int i = 0, from = 0; i < count; i++) {
            int to = judged[(int) ((i + 1L) * judged.length / count) - 1] + 1;
            stretches.add(new Replicate(rows, from, to));
            from = to;
        }
    }

    static LogDataset read(RowSource log, Optional<Criterion> criterion) {
        StoredRows rows = new StoredRows(log.layout());
        BitSet withTruth = new BitSet();
        BitSet withReading = new BitSet();
        int limit = maxRows(log.layout());
        while (rows.size() < limit && log.next()) {
            withTruth.set(rows.size(), log.row().hasTruth());
            withReading.set(
                    rows.size(), IntStream.range(0, log.layout().sensorCount()).anyMatch(log.row()::hasReading));
            rows.add(log.row());
        }
        boolean cut = rows.size() == limit && log.next();
        List<String> warnings = new ArrayList<>(log.warnings());
        if (cut) {
            warnings.add("only the log's first " + Numbers.count(limit)
                    + " rows are used, which is as many as choose holds");
        }
        Criterion chosen =
                criterion.orElse(withTruth.cardinality() >= MIN_REPLICATES ? Criterion.ERROR : Criterion.LIKELIHOOD);
        BitSet judged = chosen == Criterion.ERROR ? withTruth : withReading;
        return new LogDataset(chosen, rows, judged.stream().toArray(), warnings);
    }

    @Override
    public int replicates() {
        return stretches.size();
    }

    @Override
    public Replicate replicate(int number) {
        return stretches.get(number);
    }

    @Override
    public boolean isContinuous() {
        return true;
    }

    @Override
    public String description() {
        return "a log of " + Numbers.count(rows, "row") + " in " + count(replicates());
    }

    @Override
    public List<String> warnings() {
        return warnings;
    }
}
