package sigmaforge.hil.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import sigmaforge.hil.bench.verdict.VerdictText;
import sigmaforge.workbench.rows.Row;
import sigmaforge.workbench.rows.RowLayout;
import sigmaforge.workbench.rows.RowSource;

/** Makes each row a step, and holds it back until it is due. The schedule is fixed, so lateness does not add up. */
final class PacedRows implements RowSource {
    private final RowSource rows;
    private final Session session;
    private final Rate rate;
    private final long limit;
    private long count;
    private long start;
    private long firstNanos;
    private long maxLag;

    PacedRows(RowSource rows, Session session, Rate rate, long limit) {
        this.rows = rows;
        this.session = session;
        this.rate = rate;
        this.limit = limit;
    }

    @Override
    public boolean next() {
        session.send();
        if (count == limit || !rows.next()) {
            return false;
        }
        if (count == 0) {
            start = System.nanoTime();
            firstNanos = row().nanos();
        }
        long due = rate.due(count++, row().nanos() - firstNanos);
        while (System.nanoTime() - start < due && !Thread.currentThread().isInterrupted()) {
            LockSupport.parkNanos(due - (System.nanoTime() - start));
        }
        maxLag = Math.max(maxLag, System.nanoTime() - start - due);
        session.begin(row().place());
        return true;
    }

    @Override
    public RowLayout layout() {
        return rows.layout();
    }

    @Override
    public Row row() {
        return rows.row();
    }

    @Override
    public List<String> description() {
        List<String> lines = new ArrayList<>(rows.description());
        if (!rate.equals(Rate.UNPACED)) {
            lines.add("paced in real time; no row was sent more than " + VerdictText.duration(maxLag) + " late");
        }
        return lines;
    }

    @Override
    public List<String> warnings() {
        return rows.warnings();
    }
}
