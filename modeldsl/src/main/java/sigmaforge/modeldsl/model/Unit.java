package sigmaforge.modeldsl.model;

/**
 * A unit of measure.
 *
 * @param text as the modeller wrote it, or empty where none was declared
 * @param scale the factor from this unit to SI
 */
public record Unit(String text, double scale) {
    public static final Unit NONE = new Unit("", 1);
}
