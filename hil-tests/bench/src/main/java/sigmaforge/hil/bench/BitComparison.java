package sigmaforge.hil.bench;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import sigmaforge.hil.bench.link.DeviceFailure;
import sigmaforge.hil.bench.link.Request.Call;
import sigmaforge.hil.bench.link.Request.Result;
import sigmaforge.hil.bench.verdict.Verdict;
import sigmaforge.modeldsl.model.Component;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.runtime.Estimator;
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
        int sensor = call.index();
        Words device = new Words(call, result.words());
        switch (call.operation()) {
            case ESTIMATE -> {
                device.count(Operation.nanoseconds(host.time()), () -> "the time in ns");
                each(states.size()).forEach(i -> device.number(host.state(i), () -> states.get(i)));
            }
            case COVARIANCE -> triangle(device, "cov.", host::covariance);
            case LAGGED -> {
                device.count(Operation.nanoseconds(host.laggedTime()), () -> "the lagged time in ns");
                each(states.size()).forEach(i -> device.number(host.laggedState(i), () -> "lagged." + states.get(i)));
                triangle(device, "lagged.cov.", host::laggedCovariance);
            }
            case INNOVATION -> {
                device.number(host.nis(sensor), () -> sensorName(sensor) + ".nis");
                List<Component> own = channels.get(sensor);
                each(own.size())
                        .forEach(i -> device.number(
                                host.innovation(sensor, i),
                                () -> "the innovation of " + own.get(i).name()));
            }
            case COUNTS -> {
                device.count(host.rejectionStreak(sensor), () -> "the rejection streak of " + sensorName(sensor));
                for (Status outcome : OUTCOMES) {
                    device.count(host.count(sensor, outcome), () -> sensorName(sensor) + "'s count of " + outcome);
                }
            }
            case INPUTS ->
                each(host.inputSize())
                        .forEach(i -> device.number(
                                host.input(i),
                                () -> names(model.inputVariables()).get(i)));
            case PARAMS ->
                each(host.paramSize())
                        .forEach(i -> device.number(
                                host.param(i),
                                () -> names(model.paramVariables()).get(i)));
            case RISK_SKIPS -> device.count(host.riskSkips(), () -> "the count of risk skips");
            default -> throw new IllegalArgumentException("the bench does not compare " + call.operation());
        }
    }

    private void triangle(Words device, String prefix, ToDoubleBiFunction<Integer, Integer> expected) {
        each(errors.size())
                .forEach(row -> each(row + 1)
                        .forEach(column -> device.number(
                                expected.applyAsDouble(row, column),
                                () -> prefix + errors.get(column).name() + "."
                                        + errors.get(row).name())));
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

    private static IntStream each(int count) {
        return IntStream.range(0, count);
    }

    private static List<String> names(List<Variable> variables) {
        return variables.stream()
                .flatMap(variable -> each(variable.type().size()).mapToObj(variable::componentName))
                .toList();
    }

    /** The words of a result, taken in order. */
    private final class Words {
        private final Call call;
        private final long[] words;
        private int next;

        Words(Call call, long[] words) {
            this.call = call;
            this.words = words;
        }

        void number(double expected, Supplier<String> name) {
            long actual = take();
            if (actual != Double.doubleToLongBits(expected)) {
                differs(name.get(), withBits(Double.doubleToLongBits(expected)), withBits(actual));
            }
        }

        void count(long expected, Supplier<String> name) {
            long actual = take();
            if (actual != expected) {
                differs(name.get(), Long.toString(expected), Long.toString(actual));
            }
        }

        private long take() {
            if (next == words.length) {
                throw new DeviceFailure("the device's result for " + name(call) + " is too short");
            }
            values++;
            return words[next++];
        }

        private static String withBits(long bits) {
            return Numbers.exact(Double.longBitsToDouble(bits)) + " (0x"
                    + HexFormat.of().toHexDigits(bits) + ")";
        }
    }
}
