package sigmaforge.hil.bench;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sigmaforge.hil.bench.link.DeviceFailure;
import sigmaforge.hil.bench.link.Request.Call;
import sigmaforge.hil.bench.link.Request.Result;
import sigmaforge.hil.bench.verdict.Verdict;
import sigmaforge.modeldsl.model.Component;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Protection;
import sigmaforge.runtime.Status;
import sigmaforge.runtime.link.Operation;
import sigmaforge.targets.host.files.Numbers;

/**
 * Compares the device's results with the host's filter, bit for bit. It asks that filter directly, and shares no code
 * with the device's responder, whose faults would otherwise cancel.
 */
final class BitComparison {
    private static final int MAX_LISTED = 10;
    private static final Status[] OUTCOMES = Status.values();

    /** A device of release 0.1.0 gives the streak and a count for each of its 13 statuses, and none for a later one. */
    private static final int FIRST_RELEASE_COUNTS = 1 + 13;

    /** A word that a result must hold, how to show such a word, and its name, which only a mismatch needs. */
    private record Expected(long word, LongFunction<String> text, Supplier<String> name) {}

    private final Model model;
    private final Estimator host;
    private final List<String> states;
    private final List<Component> errors;
    private final List<List<Component>> channels;
    private final List<Verdict.Mismatch> first = new ArrayList<>();
    private long values;
    private long mismatches;
    private long step;
    private String place = "";

    BitComparison(Model model, Estimator host) {
        this.model = model;
        this.host = host;
        states = names(model.stateVariables());
        errors = Component.of(model.stateVariables());
        channels = model.sensors().stream()
                .map(sensor -> Component.of(sensor.channels()))
                .toList();
    }

    /** Says where the comparisons that follow belong. */
    void at(long step, String place) {
        this.step = step;
        this.place = place;
    }

    @SuppressWarnings("EnumOrdinal") // The order of Status is part of the link.
    void status(Call call, Status expected, Result result) {
        values++;
        if (result.status() != expected.ordinal()) {
            String actual = result.status() < OUTCOMES.length ? OUTCOMES[result.status()].name() : "" + result.status();
            differs("the status of " + name(call), expected.name(), actual);
        }
    }

    /** Compares the result of an operation that reads. */
    void readout(Call call, Result result) {
        int next = 0;
        for (Expected expected : expected(call.operation(), call.index()).toList()) {
            if (next == result.words().length) {
                if (call.operation() == Operation.COUNTS && next >= FIRST_RELEASE_COUNTS) {
                    return;
                }
                throw new DeviceFailure("the device's result for " + name(call) + " is too short");
            }
            values++;
            long actual = result.words()[next++];
            if (actual != expected.word()) {
                LongFunction<String> text = expected.text();
                differs(expected.name().get(), text.apply(expected.word()), text.apply(actual));
            }
        }
    }

    /** The switch has no default, so a new {@link Operation} does not compile until it is compared or ruled out. */
    private Stream<Expected> expected(Operation operation, int sensor) {
        return switch (operation) {
            case ESTIMATE -> estimate("the time in ns", host.time(), "", host::state);
            case COVARIANCE -> triangle("cov.", host::covariance);
            case LAGGED ->
                Stream.concat(
                        estimate("the lagged time in ns", host.laggedTime(), "lagged.", host::laggedState),
                        triangle("lagged.cov.", host::laggedCovariance));
            case INNOVATION ->
                Stream.concat(
                        numbers(1, i -> host.nis(sensor), i -> sensorName(sensor) + ".nis"),
                        numbers(
                                channels.get(sensor).size(),
                                i -> host.innovation(sensor, i),
                                i -> "the innovation of "
                                        + channels.get(sensor).get(i).name()));
            case COUNTS ->
                Stream.concat(
                        count(host.rejectionStreak(sensor), "the rejection streak of " + sensorName(sensor)),
                        Arrays.stream(OUTCOMES)
                                .flatMap(outcome -> count(
                                        host.count(sensor, outcome), sensorName(sensor) + "'s count of " + outcome)));
            case INPUTS -> numbers(host.inputSize(), host::input, names(model.inputVariables())::get);
            case PARAMS -> numbers(host.paramSize(), host::param, names(model.paramVariables())::get);
            case RISK_SKIPS -> count(host.riskSkips(), "the count of risk skips");
            case RECOVERIES -> count(host.recoveriesOf(sensor), "the recoveries of " + sensorName(sensor));
            case PROTECTIONS ->
                Arrays.stream(Protection.values())
                        .flatMap(protection -> count(host.timesProtected(protection), "the count of " + protection));
            case UNKNOWN, GREETING, DESCRIPTION, HEALTH, VARIANCES, SAVE ->
                throw new IllegalArgumentException("the bench does not compare " + operation);
            case RESET,
                    SET_INPUT,
                    SET_PARAM,
                    PREDICT,
                    UPDATE,
                    UPDATE_LATE,
                    SET_STATE,
                    SET_COVARIANCE,
                    RESTORE,
                    BEGIN_INTERVAL -> throw new IllegalArgumentException(operation + " reads nothing");
        };
    }

    private Stream<Expected> estimate(String timeName, double time, String prefix, IntToDoubleFunction state) {
        return Stream.concat(
                count(Operation.nanoseconds(time), timeName),
                numbers(states.size(), state, i -> prefix + states.get(i)));
    }

    private Stream<Expected> triangle(String prefix, ToDoubleBiFunction<Integer, Integer> entry) {
        return IntStream.range(0, errors.size())
                .boxed()
                .flatMap(row -> numbers(
                        row + 1,
                        column -> entry.applyAsDouble(row, column),
                        column -> prefix + errors.get(column).name() + "."
                                + errors.get(row).name()));
    }

    private static Stream<Expected> numbers(int size, IntToDoubleFunction value, IntFunction<String> name) {
        return IntStream.range(0, size)
                .mapToObj(i -> new Expected(
                        Double.doubleToLongBits(value.applyAsDouble(i)), BitComparison::withBits, () -> name.apply(i)));
    }

    private static Stream<Expected> count(long value, String name) {
        return Stream.of(new Expected(value, Long::toString, () -> name));
    }

    long mismatches() {
        return mismatches;
    }

    List<Verdict.Mismatch> first() {
        return List.copyOf(first);
    }

    Verdict.Check check(long steps) {
        StringBuilder detail =
                new StringBuilder(Numbers.count(steps, "step") + " compared (" + Numbers.count(values, "value") + "), "
                        + Numbers.count(mismatches) + (mismatches == 1 ? " mismatch" : " mismatches"));
        first.forEach(mismatch -> detail.append('\n').append(mismatch));
        return new Verdict.Check("bit equality", mismatches == 0, detail.toString());
    }

    private void differs(String value, String expected, String actual) {
        if (mismatches++ < MAX_LISTED) {
            first.add(new Verdict.Mismatch(step, place, value, expected, actual));
        }
    }

    private String name(Call call) {
        String operation = call.operation().name().toLowerCase(Locale.ROOT).replace('_', ' ');
        boolean ofSensor = call.operation() == Operation.UPDATE || call.operation() == Operation.UPDATE_LATE;
        return ofSensor ? operation + " " + sensorName(call.index()) : operation;
    }

    private String sensorName(int sensor) {
        return model.sensors().get(sensor).name();
    }

    private static List<String> names(List<Variable> variables) {
        return variables.stream()
                .flatMap(variable -> IntStream.range(0, variable.type().size()).mapToObj(variable::componentName))
                .toList();
    }

    private static String withBits(long bits) {
        return Numbers.exact(Double.longBitsToDouble(bits)) + " (0x"
                + HexFormat.of().toHexDigits(bits) + ")";
    }
}
