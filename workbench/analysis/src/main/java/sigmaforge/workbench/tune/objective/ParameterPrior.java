package sigmaforge.workbench.tune.objective;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import sigmaforge.modeldsl.diagnostics.BadInputException;

/**
 * What is known of an unknown before the logs: a normal distribution of it, or of its logarithm.
 *
 * @param unknown its place among the unknowns
 */
public record ParameterPrior(int unknown, boolean logarithmic, double mean, double sd) {
    private static final Pattern FORM =
            Pattern.compile("(.+?)\\s*[=~]\\s*(normal|lognormal)\\s*\\(([^,]*),([^,]*)\\)\\s*");

    /** Reads {@code name=normal(mean, sd)} or {@code name=lognormal(median, factor)}, for each component of the name. */
    public static List<ParameterPrior> parse(String text, List<TunedParam> unknowns) {
        Matcher parts = FORM.matcher(text);
        if (!parts.matches()) {
            throw refusal(text, "expected NAME=normal(MEAN,SD) or NAME=lognormal(MEDIAN,FACTOR)");
        }
        boolean logarithmic = parts.group(2).equals("lognormal");
        double centre = number(text, parts.group(3));
        double spread = number(text, parts.group(4));
        if (logarithmic ? (centre <= 0 || spread <= 1) : spread <= 0) {
            throw refusal(
                    text,
                    logarithmic ? "the median must be above 0, and the factor above 1" : "the sd must be above 0");
        }
        List<ParameterPrior> priors = new ArrayList<>();
        for (int i = 0; i < unknowns.size(); i++) {
            if (unknowns.get(i).goesBy(parts.group(1))) {
                if (logarithmic && !unknowns.get(i).isScale()) {
                    throw refusal(text, "a lognormal param cannot be negative; give it bounds, as in 'in 0 ..'");
                }
                priors.add(
                        logarithmic
                                ? new ParameterPrior(i, true, StrictMath.log(centre), StrictMath.log(spread))
                                : new ParameterPrior(i, false, centre, spread));
            }
        }
        if (priors.isEmpty()) {
            throw refusal(text, "'" + parts.group(1) + "' is not among the params that are tuned");
        }
        return priors;
    }

    private static double number(String text, String word) {
        try {
            double number = new BigDecimal(word.strip()).doubleValue();
            if (Double.isFinite(number)) {
                return number;
            }
            throw refusal(text, word.strip() + " is too large");
        } catch (NumberFormatException e) {
            throw refusal(text, "'" + word.strip() + "' is not a number; give one in the param's declared unit");
        }
    }

    private static BadInputException refusal(String text, String cause) {
        return new BadInputException("--prior " + text + ": " + cause);
    }

    /** The objective with this prior's negative log density added, up to a constant. */
    ObjectiveValue addedTo(ObjectiveValue cost, double[] values) {
        double value = values[unknown];
        double z = ((logarithmic ? StrictMath.log(value) : value) - mean) / sd;
        double sensitivity = logarithmic ? 1 / (sd * value) : 1 / sd;
        RealVector gradient = cost.gradient().copy();
        RealMatrix curvature = cost.curvature().copy();
        gradient.addToEntry(unknown, z * sensitivity + (logarithmic ? 1 / value : 0));
        curvature.addToEntry(unknown, unknown, sensitivity * sensitivity);
        return new ObjectiveValue(cost.value() + at(values), gradient, curvature, cost.batches());
    }

    double at(double[] values) {
        double value = logarithmic ? StrictMath.log(values[unknown]) : values[unknown];
        return StrictMath.pow((value - mean) / sd, 2) / 2 + (logarithmic ? value : 0);
    }
}
