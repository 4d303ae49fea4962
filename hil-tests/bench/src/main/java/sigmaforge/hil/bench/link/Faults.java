package sigmaforge.hil.bench.link;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import sigmaforge.modeldsl.diagnostics.BadInputException;

/** The faults of one run, and a count of those that struck. */
public final class Faults {
    private final Map<FaultKind, Double> probabilities = new EnumMap<>(FaultKind.class);
    private final Set<Long> restarts = new HashSet<>();
    private final Map<FaultKind, Long> struck = new EnumMap<>(FaultKind.class);

    /** Two streams, so that the readings' faults depend on the seed alone, and not on how often frames are resent. */
    private final SplittableRandom forFrames;

    private final SplittableRandom forReadings;

    /** Reads texts such as {@code lose=0.05}, {@code corrupt=5%} and {@code restart=300}. */
    public Faults(List<String> texts, long seed) {
        forReadings = new SplittableRandom(seed);
        forFrames = forReadings.split();
        texts.forEach(this::add);
    }

    private void add(String text) {
        String[] parts = text.split("=", 2);
        FaultKind fault = Arrays.stream(FaultKind.values())
                .filter(known -> known.toString().equals(parts[0].strip()))
                .findFirst()
                .orElseThrow(() -> new BadInputException("there is no fault '" + parts[0] + "'; the faults are "
                        + Arrays.stream(FaultKind.values())
                                .map(FaultKind::toString)
                                .collect(Collectors.joining(", "))));
        String value = parts.length < 2 ? "" : parts[1].strip();
        struck.put(fault, 0L);
        if (fault == FaultKind.RESTART) {
            if (!value.matches("[1-9][0-9]{0,17}")) {
                throw new BadInputException("the fault '" + text + "' needs a step from 1 on, as in restart=300");
            }
            restarts.add(Long.parseLong(value));
            return;
        }
        double probability = value.matches("[0-9]*\\.?[0-9]+([eE]-?[0-9]+)?%?")
                ? Double.parseDouble(value.replace("%", "")) / (value.endsWith("%") ? 100 : 1)
                : -1;
        if (probability < 0 || probability > 1) {
            throw new BadInputException(
                    "the fault '" + text + "' needs a probability from 0 to 1, as in " + fault + "=0.05 or 5%");
        }
        probabilities.put(fault, probability);
    }

    public boolean hasRestarts() {
        return !restarts.isEmpty();
    }

    boolean strikeFrames() {
        return probabilities.keySet().stream().anyMatch(FaultKind::strikesFrames);
    }

    /** Draws whether the fault strikes now. */
    boolean strikes(FaultKind fault) {
        double probability = probabilities.getOrDefault(fault, 0.0);
        return count(fault, probability > 0 && random(fault).nextDouble() < probability);
    }

    public boolean restartsBefore(long step) {
        return count(FaultKind.RESTART, restarts.remove(step));
    }

    /** Spoils the channels of a reading, which start at {@code first}, if a fault strikes. */
    public void spoil(double[] reading, int first) {
        if (strikes(FaultKind.DROPOUT)) {
            Arrays.fill(reading, first, reading.length, Double.NaN);
        } else if (strikes(FaultKind.OUTLIER)) {
            int channel = forReadings.nextInt(first, reading.length);
            double size = (1 + Math.abs(reading[channel])) * forReadings.nextDouble(5, 15);
            reading[channel] += forReadings.nextBoolean() ? size : -size;
        }
    }

    SplittableRandom random(FaultKind fault) {
        return fault.strikesFrames() ? forFrames : forReadings;
    }

    /** For each fault that was asked for, how often it struck. */
    public Map<String, Long> struck() {
        Map<String, Long> byName = new TreeMap<>();
        struck.forEach((fault, count) -> byName.put(fault.toString(), count));
        return byName;
    }

    private boolean count(FaultKind fault, boolean strikes) {
        if (strikes) {
            struck.merge(fault, 1L, Long::sum);
        }
        return strikes;
    }
}
