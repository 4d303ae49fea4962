package sigmaforge.hil.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import sigmaforge.codegen.GeneratedFilter;
import sigmaforge.hil.bench.link.DeviceFailure;
import sigmaforge.hil.bench.link.Faults;
import sigmaforge.hil.bench.link.Link;
import sigmaforge.hil.bench.link.Request.Call;
import sigmaforge.hil.bench.link.Request.Result;
import sigmaforge.modeldsl.model.Sensor;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.runtime.link.Greeting;
import sigmaforge.runtime.link.Health;
import sigmaforge.runtime.link.Operation;

/**
 * Gathers the calls of a step into one command, as a real peer would, and has the reply compared and measured. A step
 * is sent when its outcome is read, or when a call comes that it already holds.
 */
final class Session {
    private record Key(Operation operation, int index) {}

    private static final Call HEALTH = new Call(Operation.HEALTH, 0);

    private final Link link;
    private final Faults faults;
    private final BitComparison comparison;
    private final Measurements measurements;
    private final List<Call> calls = new ArrayList<>();
    private final List<Status> statuses = new ArrayList<>();
    private final Map<Key, long[]> readouts = new HashMap<>();
    private boolean lags;
    private List<Sensor> sensors = List.of();
    private boolean begun;
    private String place = "";
    private long steps;
    private long flags;

    Session(Link link, Faults faults, BitComparison comparison, Measurements measurements) {
        this.link = link;
        this.faults = faults;
        this.comparison = comparison;
        this.measurements = measurements;
    }

    /** Refuses other firmware, and gives the device the host's params and prior, whatever it was doing. */
    void start(GeneratedFilter filter, Estimator host) {
        sensors = filter.model().sensors();
        long[] greeting = link.greet();
        lags = host.lag() > 0;
        flags = greeting[Greeting.FLAGS];
        if (greeting[Greeting.FINGERPRINT] != host.fingerprint()) {
            throw new DeviceFailure("refused at the greeting: the device runs " + deviceTitle() + " (fingerprint "
                    + HexFormat.of().toHexDigits(greeting[Greeting.FINGERPRINT]) + "), which is not this "
                    + filter.model().name() + ", " + filter.recipe() + " (fingerprint "
                    + HexFormat.of().toHexDigits(host.fingerprint())
                    + "). Give the model, --filter and --set that its image was made with");
        }
        List<Call> setUp = new ArrayList<>();
        for (int i = 0; i < host.paramSize(); i++) {
            setUp.add(new Call(Operation.SET_PARAM, i, Double.doubleToLongBits(host.param(i))));
        }
        setUp.add(new Call(Operation.RESET, 0));
        link.command(setUp);
        measurements.startAt(link.query(HEALTH).words());
    }

    /** Starts a step that is sent even if it has no calls. */
    void begin(String place) {
        send();
        this.place = place;
        begun = true;
    }

    /** Must come before the host's filter takes the call, while that filter still matches the calls so far. */
    void makeRoom(Operation operation, int index) {
        boolean clashes = calls.stream()
                .anyMatch(call -> isLong(call.operation())
                        || isLong(operation)
                        || (call.index() == index && sameKind(call.operation(), operation)));
        if (clashes) {
            send();
        }
    }

    /** Adds a call that the host's filter has taken, with the status that it gave. */
    Status add(Call call, Status status) {
        calls.add(call);
        statuses.add(status);
        return status;
    }

    /** The device's words for an operation that reads, compared with the host's. */
    long[] read(Operation operation, int index) {
        send();
        Key key = new Key(operation, index);
        if (!readouts.containsKey(key)) {
            Call call = new Call(operation, index);
            compareAndCache(call, link.query(call));
        }
        return Objects.requireNonNull(readouts.get(key));
    }

    /** The device's snapshot. It is not compared, since it may hold memory that the filter no longer uses. */
    Result snapshot() {
        send();
        return link.query(new Call(Operation.SAVE, 0));
    }

    /** Sends the step that has been gathered, if there is one. */
    void send() {
        if (!begun && calls.isEmpty()) {
            return;
        }
        if (faults.restartsBefore(steps + 1)) {
            link.restart();
            measurements.startAt(link.query(HEALTH).words());
        }
        List<Call> request = new ArrayList<>(calls);
        calls.stream()
                .filter(call -> isUpdate(call.operation()))
                .forEach(call -> request.add(new Call(Operation.INNOVATION, call.index())));
        if (lags) {
            request.add(new Call(Operation.LAGGED, 0));
        }
        request.addAll(List.of(new Call(Operation.ESTIMATE, 0), new Call(Operation.COVARIANCE, 0), HEALTH));
        List<Result> results = link.command(request);
        comparison.at(steps + 1, place);
        readouts.clear();
        for (int i = 0; i < request.size() - 1; i++) {
            if (i < calls.size()) {
                comparison.status(request.get(i), statuses.get(i), results.get(i));
            } else {
                compareAndCache(request.get(i), results.get(i));
            }
        }
        long[] health = results.get(request.size() - 1).words();
        measurements.add(++steps, health, timedCalls(), link.roundTripNanoseconds());
        link.checkpointed(health[Health.CHECKPOINT_SEQUENCE]);
        calls.clear();
        statuses.clear();
        begun = false;
    }

    long steps() {
        return steps;
    }

    /** Whether the device can be asked for its recoveries and protections. */
    boolean countsProtections() {
        return (flags & Greeting.COUNTS_PROTECTIONS) != 0;
    }

    /** Those of the device's greeting. */
    long flags() {
        return flags;
    }

    /** Where the step that is under way comes from, for a message. */
    String where() {
        return !begun && calls.isEmpty()
                ? ""
                : "at step " + (steps + 1) + (place.isEmpty() ? "" : " (" + place + ")") + ", ";
    }

    private List<String> timedCalls() {
        List<String> names = new ArrayList<>();
        for (Call call : calls) {
            if (call.operation() == Operation.PREDICT) {
                names.add("predict");
            } else if (isUpdate(call.operation())) {
                String sensor = call.index() >= 0 && call.index() < sensors.size()
                        ? sensors.get(call.index()).name()
                        : "no sensor";
                names.add(call.operation() == Operation.UPDATE_LATE ? "late " + sensor : sensor);
            }
        }
        return names;
    }

    private void compareAndCache(Call call, Result result) {
        comparison.status(call, Status.OK, result);
        comparison.readout(call, result);
        readouts.put(new Key(call.operation(), call.index()), result.words());
    }

    private String deviceTitle() {
        long[] words = link.query(new Call(Operation.DESCRIPTION, 0)).words();
        ByteBuffer text = ByteBuffer.allocate(Long.BYTES * words.length).order(ByteOrder.LITTLE_ENDIAN);
        text.asLongBuffer().put(words);
        try {
            JsonNode description = new ObjectMapper().readTree(text.array());
            return description.path("model").asText() + ", "
                    + description.path("recipe").asText();
        } catch (IOException e) {
            return "another model";
        }
    }

    private static boolean isUpdate(Operation operation) {
        return operation == Operation.UPDATE || operation == Operation.UPDATE_LATE;
    }

    private static boolean sameKind(Operation first, Operation second) {
        return first == second || (isUpdate(first) && isUpdate(second));
    }

    /** A frame has room for only one of these. */
    private static boolean isLong(Operation operation) {
        return operation == Operation.SET_STATE
                || operation == Operation.SET_COVARIANCE
                || operation == Operation.RESTORE;
    }
}
