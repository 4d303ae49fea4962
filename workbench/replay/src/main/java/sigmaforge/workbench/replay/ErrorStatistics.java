package sigmaforge.workbench.replay;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import sigmaforge.modeldsl.model.Component;
import sigmaforge.targets.host.files.Numbers;
import sigmaforge.workbench.rows.Row;
import sigmaforge.workbench.rows.RowLayout;

/** RMSE and NEES over the rows that have a truth. */
public final class ErrorStatistics {
    /** A root mean square error, of one component or of the distance in several. */
    public record Rmse(String name, double value, String unit) {
        /** The value with its unit, and radians also as degrees. */
        public String amount() {
            String degrees = unit.equals("rad") ? " (" + Numbers.rounded(Math.toDegrees(value)) + " deg)" : "";
            return (Numbers.rounded(value) + " " + unit).strip() + degrees;
        }
    }

    private final EstimateError error;
    private final Consistency nees = new Consistency();
    private final double[] squares;
    private final long[] counts;
    private long rows;

    ErrorStatistics(RowLayout layout) {
        error = new EstimateError(layout);
        squares = new double[error.components().size()];
        counts = new long[squares.length];
    }

    void add(Estimate estimate, Row row) {
        error.measure(estimate, row);
        for (int i = 0; i < squares.length; i++) {
            if (Double.isFinite(error.error(i))) {
                squares[i] += error.error(i) * error.error(i);
                counts[i]++;
            }
        }
        nees.add(error.nees(), error.degreesOfFreedom());
        rows++;
    }

    /** The number of rows that were scored. */
    long rows() {
        return rows;
    }

    public Consistency nees() {
        return nees;
    }

    /** For each component that has a truth, and then for each vector, rotation, or set of scalars of one unit. */
    public List<Rmse> rmse() {
        List<Rmse> all = new ArrayList<>();
        Map<String, List<Rmse>> groups = new LinkedHashMap<>();
        for (int i = 0; i < squares.length; i++) {
            Component component = error.components().get(i);
            if (counts[i] > 0) {
                Rmse rmse = new Rmse(component.name(), Math.sqrt(squares[i] / counts[i]), component.unit());
                all.add(rmse);
                if (component.variable().type().size() > 1) {
                    groups.computeIfAbsent(component.variable().name(), key -> new ArrayList<>())
                            .add(rmse);
                } else if (!component.isAngle() && !rmse.unit().isEmpty()) {
                    groups.computeIfAbsent("[" + rmse.unit(), key -> new ArrayList<>())
                            .add(rmse);
                }
            }
        }
        groups.forEach((key, parts) -> {
            if (parts.size() > 1) {
                String name =
                        key.startsWith("[") ? parts.stream().map(Rmse::name).collect(Collectors.joining(", ")) : key;
                double square =
                        parts.stream().mapToDouble(p -> p.value() * p.value()).sum();
                all.add(new Rmse(
                        "|" + name + "|", Math.sqrt(square), parts.get(0).unit()));
            }
        });
        return all;
    }
}
