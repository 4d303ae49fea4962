package sigmaforge.workbench.log;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.workbench.log.ColumnIndex.Hit;
import sigmaforge.workbench.log.Feed.Link;
import sigmaforge.workbench.log.Mapping.Setting;
import sigmaforge.workbench.log.table.Cells;
import sigmaforge.workbench.log.table.Log;
import sigmaforge.workbench.rows.RowLayout;
import sigmaforge.workbench.rows.RowLayout.Role;
import sigmaforge.workbench.rows.RowLayout.Slot;

/** Decides which column fills which slot: the one that is mapped to it, or else the one of its name. */
final class Binder {
    private final RowLayout layout;
    private final List<Slot> slots;
    private final ColumnIndex index;
    private final Map<Integer, List<Link>> links = new TreeMap<>();

    Binder(RowLayout layout, List<Log> logs, List<Setting> maps) {
        this.layout = layout;
        this.slots = layout.slots();
        this.index = new ColumnIndex(logs, slots.stream().map(Slot::name).collect(Collectors.toSet()));
        // Of two mappings of a name the later holds, and the earlier need not find its column.
        for (int i = maps.size() - 1; i >= 0; i--) {
            map(maps.get(i));
        }
        for (int i = 0; i < slots.size(); i++) {
            if (!links.containsKey(i)) {
                List<Hit> hits = index.find(slots.get(i).fullName());
                link(i, hits.isEmpty() ? index.find(slots.get(i).name()) : hits, "", null);
            }
        }
    }

    List<Link> links() {
        return links.values().stream().flatMap(List::stream).toList();
    }

    /** What has no column, with a likely match. A reading cannot do without its inputs, so that is an error. */
    List<String> gaps() {
        List<String> warnings = new ArrayList<>();
        List<Integer> inputs = unfilled(slot -> slot.role() == Role.INPUT);
        if (!inputs.isEmpty()) {
            warnings.add(
                    "no column for the input " + names(inputs) + ", which keeps its initial value" + advice(inputs));
        }
        for (int s = 0; s < layout.sensorCount(); s++) {
            int sensor = s;
            String name = layout.model().sensors().get(s).name();
            List<Integer> channels = unfilled(slot -> slot.sensor() == sensor && slot.role() == Role.CHANNEL);
            List<Integer> needed = unfilled(slot -> slot.sensor() == sensor && slot.role() == Role.SENSOR_INPUT);
            if (channels.size() == layout.readingEnd(s) - layout.channelStart(s)) {
                warnings.add("sensor " + name + " has no columns (" + names(channels) + ") and is never used"
                        + advice(channels));
            } else if (!needed.isEmpty()) {
                throw new BadInputException("sensor " + name + " has readings, but no column for its input "
                        + names(needed) + advice(needed));
            } else if (!channels.isEmpty()) {
                warnings.add("sensor " + name + " has no column for " + names(channels) + advice(channels));
            }
        }
        return warnings;
    }

    /** Applies {@code NAME=COLUMN[:UNIT]}. A vector takes a column with indices, or a list of columns. */
    private void map(Setting setting) {
        String[] sides = setting.text().split("=", 2);
        if (sides.length < 2 || sides[1].isBlank()) {
            throw setting.fault("write NAME=COLUMN or NAME=COLUMN:UNIT");
        }
        List<Integer> targets = targets(sides[0].strip(), setting);
        String source = sides[1].strip();
        int colon = source.lastIndexOf(':');
        boolean hasUnit = colon > 0 && index.find(source).isEmpty();
        String unit = hasUnit ? source.substring(colon + 1).strip() : "";
        source = hasUnit ? source.substring(0, colon).strip() : source;
        String[] list = targets.size() == 1 ? new String[] {source} : source.split(",(?![^\\[]*])", -1);
        if (list.length > 1 && list.length != targets.size()) {
            throw setting.fault(sides[0].strip() + " has " + targets.size() + " components, not " + list.length);
        }
        for (int i = 0; i < targets.size(); i++) {
            int target = targets.get(i);
            Slot slot = slots.get(target);
            String suffix = slot.variable()
                    .componentName(slot.component())
                    .substring(slot.variable().name().length());
            if (links.containsKey(target)) {
                continue;
            }
            String column = list.length == targets.size() ? list[i].strip() : source + suffix;
            List<Hit> hits = index.find(column);
            hits = hits.isEmpty() && targets.size() == 1 ? index.find(column + suffix) : hits;
            if (hits.isEmpty()) {
                throw setting.fault("no log has a column " + Cells.quoted(column)
                        + ColumnIndex.closest(column, index.names(Set.of()))
                                .map(match -> "; did you mean " + Cells.quoted(match) + "?")
                                .orElse(""));
            }
            link(target, hits, unit, setting);
        }
    }

    private List<Integer> targets(String name, Setting setting) {
        List<Integer> targets = select(slot -> name.equals(slot.fullName())
                || name.equals(slot.owner() + slot.variable().name()));
        if (targets.isEmpty()) {
            targets = select(slot -> !slot.needsOwner()
                    && (name.equals(slot.name()) || name.equals(slot.variable().name())));
        }
        if (targets.isEmpty()) {
            throw setting.fault("the model has no input, channel or true state " + Cells.quoted(name) + "; it has "
                    + slots.stream()
                            .map(slot -> (slot.needsOwner() ? slot.owner() : "")
                                    + slot.variable().name())
                            .distinct()
                            .collect(Collectors.joining(", ")));
        }
        return targets;
    }

    private void link(int slot, List<Hit> hits, String mappedUnit, @Nullable Setting setting) {
        for (Hit hit : hits) {
            String unit = mappedUnit.isEmpty() ? hit.column().unit() : mappedUnit;
            String place = setting != null && !mappedUnit.isEmpty()
                    ? setting.place()
                    : hit.table().name() + ": column " + (hit.index() + 1) + ", "
                            + Cells.quoted(hit.column().heading());
            double factor = ColumnUnit.factor(unit, slots.get(slot), place);
            links.computeIfAbsent(slot, first -> new ArrayList<>())
                    .add(new Link(hit.table(), hit.index(), slot, factor, unit));
        }
    }

    private List<Integer> select(Predicate<Slot> test) {
        return IntStream.range(0, slots.size())
                .filter(i -> test.test(slots.get(i)))
                .boxed()
                .toList();
    }

    private List<Integer> unfilled(Predicate<Slot> test) {
        return select(test).stream().filter(i -> !links.containsKey(i)).toList();
    }

    private String names(List<Integer> indices) {
        return indices.stream().map(i -> slots.get(i).name()).collect(Collectors.joining(", "));
    }

    private String advice(List<Integer> missing) {
        Set<Hit> used = links().stream()
                .map(link -> new Hit(link.table(), link.column()))
                .collect(Collectors.toSet());
        List<String> spare = index.names(used);
        for (int i : missing) {
            Slot slot = slots.get(i);
            String sensor = slot.role() == Role.CHANNEL
                    ? layout.model().sensors().get(slot.sensor()).name()
                    : "";
            Optional<String> match = ColumnIndex.closest(slot.variable().componentName(slot.component()), spare)
                    .or(() -> ColumnIndex.closest(sensor, spare));
            if (match.isPresent()) {
                return "; did you mean " + Cells.quoted(match.get()) + "? Then add --map " + slot.name() + "=COLUMN";
            }
        }
        return "; name columns with --map NAME=COLUMN";
    }
}
