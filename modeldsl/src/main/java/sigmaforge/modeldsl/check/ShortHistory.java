package sigmaforge.modeldsl.check;

import java.util.List;
import java.util.stream.Stream;
import sigmaforge.modeldsl.diagnostics.Findings;
import sigmaforge.modeldsl.model.HistoryLength;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Scenario;
import sigmaforge.modeldsl.model.Sensor;

/** Warns where a scenario delays a reading within its sensor's limit, but past the reach of the filter's history. */
final class ShortHistory {
    /** A quotient that rounding has left this much above a whole number is that number. */
    private static final double ROUNDING = 1e-9;

    private ShortHistory() {}

    static void warn(Model model, Findings findings) {
        int history = HistoryLength.of(model);
        for (Scenario scenario : model.scenarios()) {
            for (Scenario.Sampling sampling : scenario.samplings()) {
                Sensor sensor = model.sensors().get(sampling.sensor());
                double limit = sensor.late().map(Sensor.Late::limit).orElse(0.0);
                long needed = delays(scenario, sampling)
                        .filter(delay -> ticksIn(delay, scenario) <= limit / scenario.tick() + ROUNDING)
                        .mapToLong(delay -> eventsDuring(delay, scenario))
                        .max()
                        .orElse(0);
                if (needed > history) {
                    findings.warn(
                            scenario.at(),
                            "the history of " + history + " is too short for this scenario: up to " + needed
                                    + " steps and readings come before a delayed reading of '" + sensor.name()
                                    + "', which is then refused as TOO_LATE",
                            "end the sensor's 'late up to' line with: history " + needed);
                }
            }
        }
    }

    /** The delays that the sensor has during the run. Faults that overlap add up, and change where one starts or ends. */
    private static Stream<Double> delays(Scenario scenario, Scenario.Sampling sampling) {
        List<Scenario.Fault> faults = sampling.faults().stream()
                .filter(fault -> fault.effect() instanceof Scenario.Delay)
                .toList();
        return Stream.concat(Stream.of(0.0), faults.stream().flatMap(fault -> Stream.of(fault.from(), fault.to())))
                .filter(time -> time >= 0 && time <= scenario.duration())
                .map(time -> faults.stream()
                        .filter(fault -> fault.from() <= time && time < fault.to())
                        .mapToDouble(fault -> ((Scenario.Delay) fault.effect()).seconds())
                        .sum());
    }

    /** At most how many predictions are made, and readings fused, between a reading's time and its arrival. */
    private static long eventsDuring(double delay, Scenario scenario) {
        long events = ticksIn(delay, scenario);
        for (Scenario.Sampling other : scenario.samplings()) {
            double least = delays(scenario, other).reduce(Math::min).orElseThrow();
            // A delayed reading arrives after its tick's own row, and after any older one that is due with it.
            long ticks = least == 0 ? ticksIn(delay, scenario) : Math.max(0, ticksIn(delay - least, scenario) - 1);
            events += (long) Math.ceil(ticks * scenario.tick() / other.period() - ROUNDING);
        }
        return events;
    }

    private static long ticksIn(double seconds, Scenario scenario) {
        return (long) Math.ceil(seconds / scenario.tick() - ROUNDING);
    }
}
