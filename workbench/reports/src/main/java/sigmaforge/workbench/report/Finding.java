package sigmaforge.workbench.report;

/** Something that a reader should know, as a sentence. */
public record Finding(Level level, String text) {
    /** How much it matters. */
    public enum Level {
        PROBLEM,
        WARNING,
        GOOD,
        NOTE
    }
}
