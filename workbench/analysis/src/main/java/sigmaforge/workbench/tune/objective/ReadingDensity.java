package sigmaforge.workbench.tune.objective;

import java.util.Optional;
import java.util.OptionalDouble;
import org.hipparchus.special.Gamma;
import sigmaforge.codegen.algorithm.filter.Design;
import sigmaforge.codegen.algorithm.filter.GaussianDesign;
import sigmaforge.modeldsl.model.Sensor;
import sigmaforge.modeldsl.model.Variable;

/** The density that a filter gives a sensor's reading, as a function of its NIS: Gaussian, or Student's t. */
final class ReadingDensity {
    private final OptionalDouble dof;

    // Both are indexed by the number of channels that were read.
    private final double[] constants;
    private final double[] factors;

    ReadingDensity(Sensor sensor, Design design, boolean gated) {
        dof = design instanceof GaussianDesign gaussian ? gaussian.degreesOfFreedom() : OptionalDouble.empty();
        Optional<Sensor.Gate> gate = sensor.gate().filter(any -> gated && dof.isEmpty());
        int channels = Variable.errorSize(sensor.channels());
        boolean termsIncludeConstant = design.likelihood() != Design.Likelihood.INNOVATIONS;
        constants = new double[channels + 1];
        factors = new double[channels + 1];
        for (int m = 1; m <= channels; m++) {
            constants[m] = termsIncludeConstant ? 0 : constant(m);
            factors[m] = gate.isPresent() ? Gates.consistency(gate.get(), m) : 1;
        }
    }

    private double constant(int m) {
        if (dof.isEmpty()) {
            return m * StrictMath.log(2 * Math.PI) / 2;
        }
        double nu = dof.getAsDouble();
        return Gamma.logGamma(nu / 2) - Gamma.logGamma((nu + m) / 2) + m * StrictMath.log((nu - 2) * Math.PI) / 2;
    }

    /** The negative log density of m channels, less the log σ of each. */
    double negativeLog(double nis, int m) {
        return constants[m]
                + (dof.isEmpty()
                                ? factors[m] * nis
                                : (dof.getAsDouble() + m) * StrictMath.log1p(nis / (dof.getAsDouble() - 2)))
                        / 2;
    }

    /** Twice its derivative in the NIS. */
    double weight(double nis, int m) {
        return dof.isEmpty() ? factors[m] : (dof.getAsDouble() + m) / (dof.getAsDouble() - 2 + nis);
    }
}
