package sigmaforge.targets.host.replay;

import sigmaforge.workbench.replay.ErrorStatistics;

/** The accuracy that a verdict reports. */
public final class Accuracy {
    private Accuracy() {}

    /** A root mean square error, of one component or of the distance in several. */
    public record Rmse(String name, double value, String unit) {
        /** The value with its unit, and radians also as degrees. */
        public String amount() {
            return new ErrorStatistics.Rmse(name, value, unit).amount();
        }
    }
}
