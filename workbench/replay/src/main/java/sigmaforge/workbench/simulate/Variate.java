package sigmaforge.workbench.simulate;

/** A random argument of a {@link Formula}. */
enum Variate {
    /** A standard normal number, times the factor of any outlier. */
    NOISE,
    /** That factor itself. */
    SCALE,
    NORMAL,
    /** In [0, 1). */
    UNIFORM,
    /** Its parameter is the degrees of freedom. */
    CHI_SQUARED,
    /** Its parameter is the rate. */
    POISSON;

    boolean hasParameter() {
        return this == CHI_SQUARED || this == POISSON;
    }

    /** A draw, which is NaN if the parameter is not valid. */
    double draw(SeededRandom source, double parameter, double noiseScale) {
        return switch (this) {
            case NOISE -> noiseScale * source.normal();
            case SCALE -> noiseScale;
            case NORMAL -> source.normal();
            case UNIFORM -> source.uniform();
            case CHI_SQUARED -> source.chiSquared(parameter);
            case POISSON -> source.poisson(parameter);
        };
    }
}
