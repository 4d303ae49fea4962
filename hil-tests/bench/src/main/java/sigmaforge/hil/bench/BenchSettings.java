package sigmaforge.hil.bench;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import sigmaforge.hil.bench.link.Medium;

/** All that can be set on a {@link Bench}, with the defaults. */
final class BenchSettings {
    final List<String> faults = new ArrayList<>();
    final List<String> javaOptions = new ArrayList<>();
    final Map<String, Double> maxRmse = new LinkedHashMap<>();
    Medium medium = Medium.STDIO;
    Rate rate = Rate.UNPACED;
    Optional<Duration> deadline = Optional.empty();
    long allowedMisses;
    Duration timeout = Duration.ofSeconds(10);
    long steps = Long.MAX_VALUE;
    boolean repeats;
    long seed = 1;
}
