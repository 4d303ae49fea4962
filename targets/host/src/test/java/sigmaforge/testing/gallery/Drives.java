package sigmaforge.testing.gallery;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.DoubleStream;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Sensor;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.testing.textbook.Lockstep;
import sigmaforge.testing.textbook.TextbookFilter;

/** Seeded sequences of {@link Calls} that suit a model. */
public final class Drives {
    private static final double[] AWKWARD = {
        Double.NaN,
        Double.POSITIVE_INFINITY,
        Double.NEGATIVE_INFINITY,
        Double.MAX_VALUE,
        -1e200,
        1e155,
        1e9,
        -1,
        0,
        Double.MIN_VALUE
    };
    private static final Map<Long, List<double[]>> ORDINARY = new ConcurrentHashMap<>();

    private Drives() {}

    /** Uneven steps, changing inputs and params, and readings that are whole, partial, absent or far off. */
    public static List<double[]> ordinary(Model model) {
        return ORDINARY.computeIfAbsent(
                model.fingerprint(), key -> simulate(model, Variable.size(model.stateVariables()) > 20 ? 6 : 16));
    }

    /** An ordinary drive, with every other kind of call, and detours in which one argument is awkward. */
    public static List<double[]> rough(Model model) {
        Random random = new Random(2);
        TextbookFilter prior = new TextbookFilter(model, "ekf");
        List<double[]> plain = new ArrayList<>();
        for (double[] call : ordinary(model)) {
            plain.add(call);
            if (call[0] == Calls.UPDATE && random.nextInt(3) == 0) {
                plain.add(Calls.of(Calls.LATE, (int) call[1], random.nextDouble(0.6), values(call)));
            }
        }
        plain.add(plain.size() / 2, Calls.of(Calls.STATE, 0, 0, prior.state()));
        plain.add(
                plain.size() / 2,
                Calls.of(
                        Calls.COVARIANCE,
                        0,
                        0,
                        Arrays.stream(prior.covariance())
                                .flatMapToDouble(Arrays::stream)
                                .toArray()));
        List<double[]> calls = new ArrayList<>();
        for (int i = 0; i < plain.size(); i++) {
            for (int detours = plain.get(i)[0] >= Calls.STATE ? 4 : 1; detours > 0; detours--) {
                calls.add(Calls.of(Calls.SAVE, 0, 0));
                calls.add(spoiled(plain.get(i), random));
                calls.addAll(plain.subList(i + 1, Math.min(i + 3, plain.size())));
                calls.add(Calls.of(Calls.RESTORE, 0, 0));
            }
            calls.add(plain.get(i));
        }
        return calls;
    }

    /** Makes the calls of an ordinary drive. */
    public static void follow(List<double[]> calls, Lockstep filters) {
        for (double[] call : calls) {
            switch ((int) call[0]) {
                case Calls.INPUT -> filters.setInput((int) call[1], call[2]);
                case Calls.PARAM -> filters.setParam((int) call[1], call[2]);
                case Calls.PREDICT -> filters.predict(call[2]);
                default -> filters.update((int) call[1], values(call));
            }
        }
    }

    public static double[] values(double[] call) {
        return Arrays.copyOfRange(call, Calls.VALUES, call.length);
    }

    private static List<double[]> simulate(Model model, int steps) {
        Random random = new Random(1);
        TextbookFilter filter = new TextbookFilter(model, "ekf");
        double[] inputs = model.inputs().stream()
                .flatMapToDouble(input -> declared(input.variable(), input.initial()))
                .toArray();
        double[] params = model.params().stream()
                .flatMapToDouble(param -> declared(param.variable(), changed(param)))
                .toArray();
        List<double[]> calls = new ArrayList<>();
        for (int step = 0; step < steps; step++) {
            for (int i = 0; step % 2 == 1 && i < inputs.length; i++) {
                double value = inputs[i] * random.nextDouble(0.5, 1.5);
                filter.setInput(i, value);
                calls.add(Calls.of(Calls.INPUT, i, value));
            }
            for (int i = 0; step == steps / 2 && i < params.length; i++) {
                filter.setParam(i, params[i]);
                calls.add(Calls.of(Calls.PARAM, i, params[i]));
            }
            double dt = random.nextDouble(0.04, 0.16);
            filter.predict(dt);
            calls.add(Calls.of(Calls.PREDICT, 0, dt));
            for (int sensor = 0; sensor < model.sensors().size(); sensor++) {
                if (step % 5 != 4 - sensor) {
                    double[] reading = reading(model.sensors().get(sensor), sensor, step, filter, random);
                    filter.update(sensor, reading);
                    calls.add(Calls.of(Calls.UPDATE, sensor, 0, reading));
                }
            }
        }
        return calls;
    }

    private static double[] reading(Sensor sensor, int index, int step, TextbookFilter filter, Random random) {
        double[] inputs =
                random.doubles(Variable.size(sensor.inputs()), 0.5, 1.5).toArray();
        double[] reading = filter.plausibleReading(
                index, inputs, step % 6 == 3 && sensor.gate().isPresent() ? 6 : 1, random);
        if (step % 3 == 2) {
            int at = inputs.length;
            for (Variable channel : sensor.channels()) {
                int together = channel.type().size() == channel.type().errorSize()
                        ? 1
                        : channel.type().size();
                for (int end = at + channel.type().size(); at < end; at += together) {
                    if (random.nextInt(5) < 2) {
                        Arrays.fill(reading, at, at + together, Double.NaN);
                    }
                }
            }
        }
        return reading;
    }

    private static List<Double> changed(Model.Param param) {
        return param.initial().stream()
                .map(value -> Math.max(param.min(), Math.min(1.25 * value, param.max())))
                .toList();
    }

    private static DoubleStream declared(Variable variable, List<Double> values) {
        return values.stream().mapToDouble(value -> value / variable.unit().scale());
    }

    private static double[] spoiled(double[] call, Random random) {
        double[] spoiled = call.clone();
        switch (random.nextInt(10)) {
            case 0 -> spoiled[1] = random.nextBoolean() ? -1 : Integer.MAX_VALUE;
            case 1 -> spoiled = Arrays.copyOf(call, Math.max(Calls.VALUES, call.length - 1));
            default -> {
                int first = call.length == Calls.VALUES || call[0] == Calls.LATE ? 2 : Calls.VALUES;
                spoiled[random.nextInt(first, call.length)] = AWKWARD[random.nextInt(AWKWARD.length)];
            }
        }
        return spoiled;
    }
}
