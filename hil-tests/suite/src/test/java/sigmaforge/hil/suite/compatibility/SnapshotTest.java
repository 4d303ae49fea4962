package sigmaforge.hil.suite.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import sigmaforge.codegen.recipe.Catalogue;
import sigmaforge.modeldsl.ModelReader;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.targets.host.compile.CompiledFilter;
import sigmaforge.testing.Estimates;
import sigmaforge.testing.Filters;
import sigmaforge.testing.Project;

/**
 * A checkpoint is a fingerprint and a snapshot. A change in the snapshot's size would have it set aside, and a change
 * in the meaning of its numbers would pass unseen. So one is kept for each thing that a recipe can remember.
 */
class SnapshotTest {
    private static final int STEPS = 4;

    /** An argument that a method gains must stay out of this text while it has its default. */
    @Test
    void recipesAreFingerprintedByTheSameText() {
        assertThat(FirstRelease.lines("recipes.txt")).allSatisfy(line -> {
            String[] sides = line.split(" -> ");
            assertThat(Catalogue.resolve(ModelReader.recipe(sides[0])).text()).isEqualTo(sides[1]);
        });
    }

    @TestFactory
    Stream<DynamicTest> aFilterGoesOnFromAnOldSnapshot() {
        List<String[]> kept = FirstRelease.lines("snapshots.txt").stream()
                .map(line -> line.split(" \\| "))
                .toList();
        List<CompiledFilter> filters = Filters.compiled(kept.stream()
                .map(fields -> new Filters.Request(Project.text(FirstRelease.file(fields[0])), fields[1]))
                .toList());
        return Filters.forEach(filters, compiled -> {
            String[] fields = kept.get(filters.indexOf(compiled));
            Estimator filter = compiled.newInstance();
            double[] snapshot = Stream.of(fields[3].split(" "))
                    .mapToDouble(Double::parseDouble)
                    .toArray();
            assertThat(HexFormat.of().toHexDigits(filter.fingerprint())).isEqualTo(fields[2]);
            assertThat(filter.snapshotSize()).isEqualTo(snapshot.length);
            Estimates.ok(filter.restore(snapshot, 0));
            FirstRelease.assertSame("restored", seen(filter), List.of(fields[4].split(" ")));
            drive(filter);
            FirstRelease.assertSame("continued", seen(filter), List.of(fields[5].split(" ")));
        });
    }

    /** Starts with readings, which use what the last prediction left, and the history where there is one. */
    static void drive(Estimator filter) {
        for (int step = 0; step < STEPS; step++) {
            for (int sensor = 0; sensor < filter.sensorCount(); sensor++) {
                int phase = 3 * step + sensor;
                double[] reading = IntStream.range(0, filter.readingSize(sensor))
                        .mapToDouble(channel -> 0.5 + 2 * StrictMath.sin(phase + channel))
                        .toArray();
                filter.updateLate(sensor, 0.13, reading, 0);
                filter.update(sensor, reading, 0);
            }
            Estimates.ok(filter.predict(0.1));
        }
    }

    static List<String> seen(Estimator filter) {
        DoubleStream sensors = IntStream.range(0, filter.sensorCount())
                .boxed()
                .flatMapToDouble(sensor -> DoubleStream.of(
                        filter.nis(sensor), filter.innovation(sensor, 0), filter.count(sensor, Status.OK)));
        return Stream.of(
                        DoubleStream.of(filter.time(), filter.riskSkips()),
                        DoubleStream.of(Estimates.state(filter)),
                        DoubleStream.of(Estimates.covariance(filter)),
                        sensors)
                .flatMap(part -> part.mapToObj(Double::toString))
                .toList();
    }
}
