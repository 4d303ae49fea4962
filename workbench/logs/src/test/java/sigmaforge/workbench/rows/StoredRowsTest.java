package sigmaforge.workbench.rows;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import sigmaforge.modeldsl.ModelReader;

class StoredRowsTest {
    private static final RowLayout LAYOUT =
            new RowLayout(ModelReader.read("walk.ssm", """
            model Walk
            state x = 0 sd 1
            step {
              next x = x psd 1
            }
            sensor gauge {
              y = x sd 1
            }
            """, List.of()).model());

    @Property(tries = 20, seed = "1")
    void rowsComeBackAsTheyWentIn(@ForAll long seed, @ForAll @IntRange(min = 1, max = 3000) int count) {
        Random random = new Random(seed);
        StoredRows stored = new StoredRows(LAYOUT);
        List<String> expected = new ArrayList<>();
        Row row = new Row(LAYOUT);
        for (int line = 0; line < count; line++) {
            long nanos = random.nextLong() / 2;
            String time = random.nextInt(10_000) + ",5";
            String origin = random.nextBoolean() ? "a.csv:" : "b.csv:";
            double y = random.nextGaussian();
            row.start(nanos, time, origin, line);
            row.values()[0] = y;
            stored.add(row);
            expected.add(nanos + " " + time + " " + origin + line + " [" + y + ", NaN]");
        }

        List<String> found = new ArrayList<>();
        for (RowSource source = stored.source(); source.next(); ) {
            Row back = source.row();
            found.add(back.nanos() + " " + back.time() + " " + back.place() + " " + Arrays.toString(back.values()));
        }
        assertThat(found).isEqualTo(expected);
    }

    @Test
    void aRowThatWasNotReadFromTextSpellsItsTimeInSeconds() {
        StoredRows stored = new StoredRows(LAYOUT);
        Row row = new Row(LAYOUT);
        row.start(1_000_000_000, "00:01", "a.csv:", 2);
        stored.add(row);
        row.start(1_500_000_000, null, "tick ", 3);
        stored.add(row);

        stored.fill(row, 0);
        Row copy = row.copy();
        stored.fill(row, 1);
        assertThat(List.of(copy.time(), row.time())).containsExactly("00:01", "1.5");
    }
}
