package sigmaforge.workbench.rows;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import sigmaforge.modeldsl.model.Component;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Sensor;
import sigmaforge.modeldsl.model.Variable;

/** The order of a row's values: the inputs, then each sensor's inputs and channels, then the true states. */
public final class RowLayout {
    /** What a value is to the filter. */
    public enum Role {
        INPUT,
        SENSOR_INPUT,
        CHANNEL,
        TRUTH
    }

    /**
     * One value of a row.
     *
     * @param sensor the index of its sensor, or -1
     * @param owner what goes before its name in full: {@code laser.}, {@code true.} or nothing
     * @param needsOwner whether the name alone would not do
     */
    public record Slot(Role role, int sensor, Variable variable, int component, String owner, boolean needsOwner) {
        /** The name of its column. */
        public String name() {
            return needsOwner ? fullName() : variable.componentName(component);
        }

        public String fullName() {
            return owner + variable.componentName(component);
        }
    }

    private final Model model;
    private final List<Slot> slots = new ArrayList<>();
    private final List<List<Component>> channels;
    private final int[] starts;
    private final int[] channelStarts;

    public RowLayout(Model model) {
        this.model = model;
        List<Sensor> sensors = model.sensors();
        Map<String, Long> uses = Stream.concat(
                        model.inputVariables().stream(),
                        sensors.stream().flatMap(s -> Stream.concat(s.inputs().stream(), s.channels().stream())))
                .collect(Collectors.groupingBy(Variable::name, Collectors.counting()));
        channels = sensors.stream().map(s -> Component.of(s.channels())).toList();
        starts = new int[sensors.size() + 1];
        channelStarts = new int[sensors.size()];
        add(Role.INPUT, -1, model.inputVariables(), "", uses);
        for (int i = 0; i < sensors.size(); i++) {
            Sensor sensor = sensors.get(i);
            starts[i] = slots.size();
            add(Role.SENSOR_INPUT, i, sensor.inputs(), sensor.name() + ".", uses);
            channelStarts[i] = slots.size();
            add(Role.CHANNEL, i, sensor.channels(), sensor.name() + ".", uses);
        }
        starts[sensors.size()] = slots.size();
        add(Role.TRUTH, -1, model.stateVariables(), "true.", uses);
    }

    private void add(Role role, int sensor, List<Variable> variables, String owner, Map<String, Long> uses) {
        for (Variable variable : variables) {
            boolean needsOwner = role == Role.TRUTH || uses.getOrDefault(variable.name(), 0L) > 1;
            for (int i = 0; i < variable.type().size(); i++) {
                slots.add(new Slot(role, sensor, variable, i, owner, needsOwner));
            }
        }
    }

    public Model model() {
        return model;
    }

    public List<Slot> slots() {
        return List.copyOf(slots);
    }

    public int size() {
        return slots.size();
    }

    public int inputSize() {
        return starts[0];
    }

    public int sensorCount() {
        return channelStarts.length;
    }

    /** Where the sensor's inputs start. Its channels follow them. */
    public int readingStart(int sensor) {
        return starts[sensor];
    }

    public int channelStart(int sensor) {
        return channelStarts[sensor];
    }

    /** The components of the sensor's innovation. */
    public List<Component> channels(int sensor) {
        return channels.get(sensor);
    }

    public int readingEnd(int sensor) {
        return starts[sensor + 1];
    }

    public int truthStart() {
        return starts[sensorCount()];
    }
}
