package sigmaforge.workbench.choose.dataset;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.targets.host.files.Numbers;
import sigmaforge.workbench.rows.Row;
import sigmaforge.workbench.rows.RowLayout;
import sigmaforge.workbench.rows.RowSource;

/** A log in stretches, each with the same number of rows to judge by. Errors in neighbouring rows are not independent. */
final class LogDataset extends Dataset {
    private static final int STRETCHES = 32;

    private final List<List<Row>> stretches = new ArrayList<>();
    private final int rows;
    private final List<String> warnings;

    private LogDataset(RowLayout layout, Criterion criterion, List<Row> rows, List<String> warnings) {
        super(layout, criterion);
        this.rows = rows.size();
        this.warnings = warnings;
        int[] judged = IntStream.range(0, rows.size())
                .filter(i -> criterion == Criterion.ERROR ? rows.get(i).hasTruth() : hasReading(layout, rows.get(i)))
                .toArray();
        if (judged.length < FEWEST_REPLICATES) {
            throw new BadInputException("the log has " + Numbers.count(judged.length, "row") + " with "
                    + (criterion == Criterion.ERROR ? "a truth" : "a reading") + ", and choose needs "
                    + FEWEST_REPLICATES + " or more"
                    + warnings.stream().map(warning -> "\n  " + warning).collect(Collectors.joining()));
        }
        int count = Math.min(STRETCHES, judged.length);
        for (int i = 0, from = 0; i < count; i++) {
            int to = judged[(int) ((i + 1L) * judged.length / count) - 1] + 1;
            stretches.add(rows.subList(from, to));
            from = to;
        }
    }

    static LogDataset read(RowSource log, Optional<Criterion> criterion) {
        List<Row> rows = new ArrayList<>();
        int most = mostRows(log.layout());
        while (rows.size() < most && log.next()) {
            rows.add(log.row().copy());
        }
        boolean cut = rows.size() == most && log.next();
        List<String> warnings = new ArrayList<>(log.warnings());
        if (cut) {
            warnings.add(
                    "only the log's first " + Numbers.count(most) + " rows are used, which is as many as choose holds");
        }
        boolean hasTruth = rows.stream().filter(Row::hasTruth).count() >= FEWEST_REPLICATES;
        return new LogDataset(
                log.layout(), criterion.orElse(hasTruth ? Criterion.ERROR : Criterion.LIKELIHOOD), rows, warnings);
    }

    private static boolean hasReading(RowLayout layout, Row row) {
        return IntStream.range(0, layout.sensorCount()).anyMatch(row::hasReading);
    }

    @Override
    public int replicates() {
        return stretches.size();
    }

    @Override
    public List<Row> replicate(int number) {
        return stretches.get(number);
    }

    @Override
    public boolean isContinuous() {
        return true;
    }

    @Override
    public String replicateName(boolean plural) {
        return plural ? "stretches" : "stretch";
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
