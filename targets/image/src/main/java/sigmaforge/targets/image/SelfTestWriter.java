package sigmaforge.targets.image;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import sigmaforge.codegen.GeneratedFilter;
import sigmaforge.modeldsl.model.Component;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Sensor;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.device.Firmware;
import sigmaforge.runtime.device.Responder;
import sigmaforge.runtime.link.Operation;
import sigmaforge.targets.host.compile.CompiledFilter;

/**
 * Records an image's self-test on the host. It needs no scenario: each reading is made up close to what the filter
 * expects, so that it passes the gate and the whole update runs.
 */
final class SelfTestWriter {
    private static final int MAX_STEPS = 200;
    private static final int MIN_STEPS = 4;

    /** Keeps the one pass that every start makes short, and the recording small. */
    private static final long MAX_ARITHMETIC = 10_000_000;

    private static final int MAX_BYTES = 200_000;

    private final Model model;
    private final Estimator filter;
    private final Responder responder;
    private final ByteBuffer operations;
    private final ByteBuffer results;
    private final double[] snapshot;
    private final Random random = new Random(1);

    private SelfTestWriter(Model model, Estimator filter, Firmware blank) {
        this.model = model;
        this.filter = filter;
        responder = new Responder(filter, blank);
        operations = ByteBuffer.allocate(responder.frameLimit()).order(ByteOrder.LITTLE_ENDIAN);
        results = ByteBuffer.allocate(responder.frameLimit()).order(ByteOrder.LITTLE_ENDIAN);
        snapshot = new double[filter.snapshotSize()];
    }

    static Firmware firmware(CompiledFilter compiled) {
        GeneratedFilter generated = compiled.generated();
        Model model = generated.model();
        Firmware blank = new Firmware(
                model.name() + ", " + generated.recipe(),
                Description.of(generated),
                model.sensors().stream()
                        .map(sensor -> Variable.errorSize(sensor.channels()))
                        .toList(),
                List.of());
        long arithmetic = generated.costs().stream()
                .mapToLong(GeneratedFilter.Cost::arithmetic)
                .sum();
        long steps = Math.min(MAX_STEPS, MAX_ARITHMETIC / Math.max(1, arithmetic));
        SelfTestWriter recording = new SelfTestWriter(model, compiled.newInstance(), blank);
        List<Firmware.Exchange> exchanges = new ArrayList<>();
        for (int step = 0, bytes = 0; step < MIN_STEPS || (step < steps && bytes < MAX_BYTES); step++) {
            Firmware.Exchange exchange = recording.step(step);
            exchanges.add(exchange);
            bytes += exchange.operations().length + exchange.results().length;
        }
        return new Firmware(blank.title(), blank.description(), blank.innovationSizes(), exchanges);
    }

    private Firmware.Exchange step(int step) {
        operations.clear();
        results.clear();
        if (step == 0) {
            run(Operation.RESET, 0);
        }
        double[] inputs = model.inputs().stream()
                .flatMap(input -> input.initial().stream())
                .mapToDouble(initial -> initial + 0.1 * random.nextDouble())
                .toArray();
        for (int i = 0; i < inputs.length; i++) {
            run(Operation.SET_INPUT, i, Double.doubleToLongBits(inputs[i]));
        }
        long interval = Operation.nanoseconds(model.step().period().orElse(0.01 + 0.01 * random.nextDouble()));
        // Logs have rows that share a time, and rows without a reading. The JIT should have met both.
        if (step % 5 != 4) {
            run(Operation.PREDICT, 0, interval);
        }
        for (int sensor = 0; sensor < model.sensors().size() && step % 7 != 6; sensor++) {
            update(sensor, step, interval);
        }
        run(Operation.ESTIMATE, 0);
        run(Operation.COVARIANCE, 0);
        if (filter.lag() > 0) {
            run(Operation.LAGGED, 0);
        }
        return new Firmware.Exchange(
                Arrays.copyOf(operations.array(), operations.position()),
                Arrays.copyOf(results.array(), results.position()));
    }

    private void update(int index, int step, long interval) {
        double[] reading = plausibleReading(index);
        if (step % 16 == 15) {
            reading[reading.length - 1] = Double.NaN;
        }
        boolean late = model.sensors().get(index).late().isPresent() && step % 4 == 3;
        LongStream age = late ? LongStream.of(interval) : LongStream.empty();
        run(
                late ? Operation.UPDATE_LATE : Operation.UPDATE,
                index,
                LongStream.concat(age, Arrays.stream(reading).mapToLong(Double::doubleToLongBits))
                        .toArray());
        run(Operation.INNOVATION, index);
    }

    /** Tries a reading of zeros, and undoes it. Its innovation gives the predicted reading, and its NIS the scale. */
    private double[] plausibleReading(int index) {
        Sensor sensor = model.sensors().get(index);
        int first = Variable.size(sensor.inputs());
        double[] reading = new double[filter.readingSize(index)];
        Arrays.setAll(reading, i -> i < first ? 1 + 4 * random.nextDouble() : 0);
        List<Component> channels = Component.of(sensor.channels());
        channels.stream().filter(Component::isRotation).forEach(channel -> reading[first + channel.start()] = 1);
        filter.save(snapshot, 0);
        filter.update(index, reading, 0);
        double sigmas = Math.max(1, Math.sqrt(filter.nis(index)));
        double[] expected = new double[channels.size()];
        Arrays.setAll(expected, i -> filter.innovation(index, i) * ((2 * random.nextDouble() - 1) / sigmas - 1));
        filter.restore(snapshot, 0);
        for (int i = 0; i < expected.length; i++) {
            Component channel = channels.get(i);
            if (!channel.isRotation()) {
                reading[first + channel.start() + channel.index()] = expected[i];
            } else if (channel.index() == 0) {
                double angle = StrictMath.hypot(expected[i], StrictMath.hypot(expected[i + 1], expected[i + 2]));
                reading[first + channel.start()] = StrictMath.cos(angle / 2);
                for (int axis = 0; axis < 3 && angle > 0; axis++) {
                    reading[first + channel.start() + 1 + axis] =
                            expected[i + axis] / angle * StrictMath.sin(angle / 2);
                }
            }
        }
        return reading;
    }

    private void run(Operation operation, int index, long... words) {
        int start = operations.position();
        operation.put(operations, index, words.length);
        Arrays.stream(words).forEach(operations::putLong);
        responder.carryOut(
                operations.duplicate().order(ByteOrder.LITTLE_ENDIAN).flip().position(start), results);
    }
}
