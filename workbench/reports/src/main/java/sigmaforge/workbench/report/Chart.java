package sigmaforge.workbench.report;

import java.util.List;

/**
 * Series over common, ascending values of x. NaN is a gap.
 *
 * @param labels what the x values stand for, to be shown in their place; or none
 */
public record Chart(String title, Axis xAxis, Axis yAxis, List<Double> x, List<String> labels, List<Series> series) {
    public Chart(String title, Axis xAxis, Axis yAxis, List<Double> x, List<Series> series) {
        this(title, xAxis, yAxis, x, List.of(), series);
    }

    /** An axis, whose label has its unit. */
    public record Axis(String label, boolean logarithmic) {
        public static final Axis TIME = linear("time since the prior", "s");

        public static Axis linear(String quantity, String unit) {
            return new Axis(unit.isEmpty() ? quantity : quantity + " [" + unit + "]", false);
        }

        public static Axis logarithmic(String quantity, String unit) {
            return new Axis(linear(quantity, unit).label(), true);
        }
    }

    /**
     * Values to draw.
     *
     * @param colour an index into the page's palette
     */
    public record Series(String label, Style style, int colour, List<Double> values) {}

    /** How a series is drawn. */
    public enum Style {
        LINE,
        /** What the lines are judged against, such as the truth or a bound. */
        REFERENCE,
        DOTS,
        /** Dots that must catch the eye. */
        MARKS,
        /** One large, named point. */
        POINT,
        /** The top of a shaded band, whose bottom is the next series. */
        UPPER,
        LOWER
    }
}
