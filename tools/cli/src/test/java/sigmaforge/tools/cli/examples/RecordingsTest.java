package sigmaforge.tools.cli.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static sigmaforge.testing.Estimates.ok;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sigmaforge.modeldsl.ModelReader;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.testing.Estimates;
import sigmaforge.testing.Project;
import sigmaforge.testing.Tables;

/** The examples, as they ship, on other people's data. The measures and pass marks are those of each data set's notes. */
class RecordingsTest {
    private static final double METRES_PER_DEGREE = Math.toRadians(6_371_000);

    @ParameterizedTest
    @ValueSource(strings = {"ekf", "cqkf + sqrt"})
    void attitudeFollowsTheOpticalReference(String recipe) {
        List<double[]> rows = Tables.rows(Project.shared("data/imu-attitude/02_undisturbed_slow_rotation_B.csv"));
        Estimator filter = Examples.filter(Examples.model("attitude"), ModelReader.recipe(recipe));
        Rms total = new Rms();
        Rms tilt = new Rms();
        double now = 0;
        for (double[] row : rows) {
            for (int axis = 0; axis < 3; axis++) {
                ok(filter.setInput(axis, row[1 + axis]));
            }
            ok(filter.predict(row[0] - now));
            now = row[0];
            ok(filter.update(0, row, 4));
            ok(filter.update(1, row, 7));
            if (row[14] == 1) {
                // The scalar and the vertical part of estimate ⊗ reference⁻¹.
                double[] q = Estimates.state(filter);
                double[] r = Arrays.copyOfRange(row, 10, 14);
                double length = Math.sqrt(Arrays.stream(r).map(c -> c * c).sum());
                double w = (q[0] * r[0] + q[1] * r[1] + q[2] * r[2] + q[3] * r[3]) / length;
                double z = (q[3] * r[0] - q[0] * r[3] - q[1] * r[2] + q[2] * r[1]) / length;
                total.add(Math.toDegrees(2 * Math.acos(Math.min(1, Math.abs(w)))));
                tilt.add(Math.toDegrees(2 * Math.acos(Math.min(1, Math.hypot(w, z)))));
            }
        }
        System.out.printf("attitude, %s: total %.3f deg, tilt %.3f deg%n", recipe, total.value(), tilt.value());
        assertThat(total.value()).isBetween(0.0, 1.7);
        assertThat(tilt.value()).isBetween(0.0, 0.65);
    }

    /** Also from a standing start, which knows nothing of a cyclist's speed. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void lidarRadarMeetsTheUkfPassMarks(boolean standing) {
        String text = Project.text(Project.shared("data/lidar-radar/obj_pose-laser-radar-synthetic-input.txt"));
        Estimator filter =
                Examples.filter(standing ? Examples.model("lidar-radar", "speed=0") : Examples.model("lidar-radar"));
        List<Rms> errors = Stream.generate(Rms::new).limit(4).toList();
        double now = Double.NaN;
        for (String line : text.lines().toList()) {
            double[] row = Stream.of(line.split("\t"))
                    .skip(1)
                    .mapToDouble(Double::parseDouble)
                    .toArray();
            int sensor = line.startsWith("L") ? 0 : 1;
            int time = filter.readingSize(sensor);
            ok(filter.predict(Double.isNaN(now) ? 0 : (row[time] - now) / 1e6));
            now = row[time];
            ok(filter.update(sensor, row, 0));
            double[] x = Estimates.state(filter);
            double[] estimate = {x[0], x[1], x[2] * Math.cos(x[3]), x[2] * Math.sin(x[3])};
            for (int i = 0; i < estimate.length; i++) {
                errors.get(i).add(estimate[i] - row[time + 1 + i]);
            }
        }
        System.out.println(
                "lidar-radar: px, py, vx, vy " + errors.stream().map(Rms::value).toList());
        double[] passMarks = {0.09, 0.10, 0.40, 0.30};
        for (int i = 0; i < passMarks.length; i++) {
            assertThat(errors.get(i).value()).isBetween(0.0, passMarks[i]);
        }
    }

    /**
     * The last 5 s of every 20 s of fixes are withheld, and predicted. The filter must be within the 6 m an axis that
     * the publisher allows a fix, and beat going straight on from the last fix at the receiver's speed and course.
     */
    @Test
    void carPredictsWithheldFixes() {
        List<double[]> rows = Tables.rows(Project.shared("data/vehicle-gps-imu/2014-03-26-000-Data.csv"));
        Drive first = new Drive(rows.get(0));
        Estimator filter = Examples.filter(Examples.model(
                "car",
                "origin_latitude=" + first.latitude(),
                "origin_longitude=" + first.longitude(),
                "heading=" + (90 - first.course())));
        Rms filtered = new Rms();
        Rms straight = new Rms();
        Drive previous = first;
        Drive lastUsed = first;
        for (Drive row : rows.stream().map(Drive::new).toList()) {
            ok(filter.setInput(0, row.speed()));
            ok(filter.setInput(1, row.yawRate()));
            ok(filter.predict(row.seconds() - previous.seconds()));
            boolean fresh = row.latitude() != previous.latitude() || row.longitude() != previous.longitude();
            if (fresh && (row.seconds() - first.seconds()) % 20 < 15) {
                Estimates.read(filter, row.latitude(), row.longitude());
                lastUsed = row;
            } else if (fresh) {
                filtered.add(Math.hypot(filter.state(0) - row.eastOf(first), filter.state(1) - row.northOf(first)));
                double run = lastUsed.speed() / 3.6 * (row.seconds() - lastUsed.seconds());
                double course = Math.toRadians(lastUsed.course());
                straight.add(Math.hypot(
                        row.eastOf(lastUsed) - run * Math.sin(course), row.northOf(lastUsed) - run * Math.cos(course)));
            }
            previous = row;
        }
        System.out.printf(
                "car: %d withheld fixes, filter %.2f m, straight on %.2f m, %d rejected%n",
                filtered.count(), filtered.value(), straight.value(), filter.count(0, Status.REJECTED));
        assertThat(filtered.count()).isGreaterThan(400);
        assertThat(filtered.value()).isLessThan(Math.hypot(6, 6)).isLessThan(straight.value());
        assertThat(filter.count(0, Status.REJECTED)).isLessThan(filter.count(0, Status.OK) / 20);
    }

    private record Drive(
            double seconds, double yawRate, double speed, double course, double latitude, double longitude) {
        Drive(double[] row) {
            this(row[2] / 1000, row[8], row[12], row[13], row[14], row[15]);
        }

        double eastOf(Drive origin) {
            return (longitude - origin.longitude) * METRES_PER_DEGREE * Math.cos(Math.toRadians(origin.latitude));
        }

        double northOf(Drive origin) {
            return (latitude - origin.latitude) * METRES_PER_DEGREE;
        }
    }

    /** A root mean square; NaN of no values. */
    private static final class Rms {
        private final DoubleSummaryStatistics squares = new DoubleSummaryStatistics();

        void add(double error) {
            squares.accept(error * error);
        }

        long count() {
            return squares.getCount();
        }

        double value() {
            return Math.sqrt(squares.getSum() / count());
        }
    }
}
