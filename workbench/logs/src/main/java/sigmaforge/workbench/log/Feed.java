package sigmaforge.workbench.log;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import sigmaforge.workbench.log.table.Column;
import sigmaforge.workbench.log.table.Table;
import sigmaforge.workbench.rows.RowLayout;
import sigmaforge.workbench.rows.RowLayout.Role;
import sigmaforge.workbench.rows.RowLayout.Slot;

/** A table whose current row is converted to the model's order and units. */
final class Feed {
    /** A column that fills the slot of this index, once multiplied by the factor. */
    record Link(Table table, int column, int slot, double factor, String unit) {}

    private final Table table;
    private final Link[] links;
    private final List<Slot> slots;
    private final double[] values;
    private final boolean truthOnly;
    private long nanos;

    Feed(Table table, List<Link> links, RowLayout layout) {
        this.table = table;
        this.links = links.toArray(Link[]::new);
        this.slots = layout.slots();
        this.values = new double[layout.size()];
        Arrays.fill(values, Double.NaN);
        truthOnly = !links.isEmpty() && links.stream().allMatch(link -> link.slot() >= layout.truthStart());
    }

    boolean advance() {
        if (!table.next()) {
            return false;
        }
        nanos = table.nanos();
        for (Link link : links) {
            values[link.slot()] = table.value(link.column()) * link.factor();
        }
        return true;
    }

    Table table() {
        return table;
    }

    long nanos() {
        return nanos;
    }

    double[] values() {
        return values;
    }

    boolean fills(int slot) {
        return Arrays.stream(links).anyMatch(link -> link.slot() == slot);
    }

    /** Whether it gives the truth and nothing else. */
    boolean isTruthOnly() {
        return truthOnly;
    }

    boolean reads(int sensor) {
        return Arrays.stream(links)
                .map(link -> slots.get(link.slot()))
                .anyMatch(slot -> slot.role() == Role.CHANNEL && slot.sensor() == sensor);
    }

    /** Its rank among rows of one time: readings go in the sensors' order, after inputs and before truth. */
    int rank() {
        List<Slot> filled =
                Arrays.stream(links).map(link -> slots.get(link.slot())).toList();
        return filled.stream()
                .filter(slot -> slot.role() == Role.CHANNEL)
                .mapToInt(Slot::sensor)
                .min()
                .orElse(filled.stream().anyMatch(slot -> slot.role() == Role.TRUTH) ? Integer.MAX_VALUE : -1);
    }

    /** Which columns are used, and as what. */
    String description() {
        String used = Arrays.stream(links).map(this::describe).collect(Collectors.joining());
        long ignored = table.columns().size()
                - 1
                - Arrays.stream(links).mapToInt(Link::column).distinct().count();
        return table.name() + ": columns used: " + table.clock().column() + used
                + (ignored > 0 ? "; " + ignored + " ignored" : "");
    }

    private String describe(Link link) {
        Column column = table.columns().get(link.column());
        String name = slots.get(link.slot()).name();
        return ", " + name + (column.name().equals(name) ? "" : " = " + column.name())
                + (link.unit().isEmpty() ? "" : " [" + link.unit() + "]");
    }
}
