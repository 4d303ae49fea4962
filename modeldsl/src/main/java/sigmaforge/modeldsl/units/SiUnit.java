package sigmaforge.modeldsl.units;

/**
 * What a unit's text means.
 *
 * @param scale the factor from the unit to SI
 */
public record SiUnit(double scale, Dimension dimension) {
    public static final SiUnit ONE = new SiUnit(1, Dimension.PURE);
    public static final SiUnit SECOND = new SiUnit(1, Dimension.TIME);

    public SiUnit times(SiUnit other) {
        return new SiUnit(scale * other.scale, dimension.times(other.dimension));
    }

    public SiUnit over(SiUnit other) {
        return new SiUnit(scale / other.scale, dimension.times(other.dimension.power(-1)));
    }

    SiUnit times(double factor) {
        return new SiUnit(scale * factor, dimension);
    }

    SiUnit power(double exponent) {
        return new SiUnit(StrictMath.pow(scale, exponent), dimension.power(exponent));
    }
}
