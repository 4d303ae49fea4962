package sigmaforge.testing;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** Reads plain tables of numbers without the product's log reader. */
public final class Tables {
    private Tables() {}

    /** The lines that start with a number, cut at commas or spaces. An empty cell is NaN. */
    public static List<double[]> rows(Path file) {
        return Project.text(file)
                .lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty() && Character.isDigit(line.charAt(0)))
                .map(line -> Arrays.stream(line.split(",|\\s+", -1))
                        .mapToDouble(cell -> cell.isEmpty() ? Double.NaN : Double.parseDouble(cell))
                        .toArray())
                .toList();
    }
}
