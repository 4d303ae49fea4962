package sigmaforge.workbench.log;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import sigmaforge.modeldsl.model.Sensor;
import sigmaforge.targets.host.files.Numbers;
import sigmaforge.workbench.log.Mapping.Setting;
import sigmaforge.workbench.log.table.Cells;
import sigmaforge.workbench.rows.Row;
import sigmaforge.workbench.rows.RowLayout;

/** Takes out the readings that only repeat the last one, for sensors that a logger samples faster than they measure. */
final class Repeats {
    private final RowLayout layout;
    private final List<String> names;
    private final int[] sensors;
    private final long[] counts;
    private final double[] last;

    Repeats(RowLayout layout, List<Setting> onChange) {
        this.layout = layout;
        this.names = layout.model().sensors().stream().map(Sensor::name).toList();
        this.sensors = onChange.stream().mapToInt(this::sensor).distinct().toArray();
        this.counts = new long[names.size()];
        this.last = new Row(layout).values();
    }

    private int sensor(Setting setting) {
        if (!names.contains(setting.text())) {
            throw setting.fault(
                    "the model has no sensor " + Cells.quoted(setting.text()) + "; it has " + String.join(", ", names));
        }
        return names.indexOf(setting.text());
    }

    void remove(Row row) {
        for (int sensor : sensors) {
            int from = layout.channelStart(sensor);
            int to = layout.readingEnd(sensor);
            if (!row.hasReading(sensor)) {
                continue;
            }
            if (Arrays.equals(row.values(), from, to, last, from, to)) {
                Arrays.fill(row.values(), from, to, Double.NaN);
                counts[sensor]++;
            } else {
                System.arraycopy(row.values(), from, last, from, to - from);
            }
        }
    }

    List<String> description() {
        List<String> lines = new ArrayList<>();
        for (int sensor : sensors) {
            lines.add(names.get(sensor) + " is taken on change: " + Numbers.count(counts[sensor], "repeat")
                    + " left out");
        }
        return lines;
    }
}
