package sigmaforge.workbench.bound;

import java.util.List;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import sigmaforge.workbench.bound.LinearisedBlock.Matrices;

/**
 * The recursion of Tichavský, Muravchik and Nehorai (1998), with expectations taken over samples of the truth. It is
 * rearranged to carry the bound P = J⁻¹, so that neither the prior nor a fixed process noise need be invertible.
 */
final class InformationRecursion {
    private static final String PROCESS = "the process noise";

    private RealMatrix bound;

    InformationRecursion(RealMatrix prior) {
        bound = prior;
    }

    double variance(int index) {
        return bound.getEntry(index, index);
    }

    /** P ← Q̄ + F̄ (P⁻¹ + E[(F - F̄)ᵀ Q⁻¹ (F - F̄)])⁻¹ F̄ᵀ, where Q̄ = E[Q⁻¹]⁻¹ and F̄ = Q̄ E[Q⁻¹ F]. */
    void predict(List<Matrices> samples) {
        Matrices first = samples.get(0);
        double share = 1.0 / samples.size();
        boolean fixedNoise =
                samples.stream().allMatch(sample -> sample.covariance().equals(first.covariance()));
        RealMatrix noise = first.covariance();
        // Offsets from one sample are exactly 0 where the Jacobian is constant, as a singular Q needs.
        RealMatrix offset = zero();
        if (fixedNoise) {
            for (Matrices sample : samples) {
                offset = offset.add(sample.jacobian().subtract(first.jacobian()).scalarMultiply(share));
            }
        } else {
            RealMatrix precision = zero();
            for (Matrices sample : samples) {
                RealMatrix root = new Whitener(sample.covariance(), PROCESS).whiten(identity());
                RealMatrix weight = root.transposeMultiply(root).scalarMultiply(share);
                precision = precision.add(weight);
                offset = offset.add(weight.multiply(sample.jacobian().subtract(first.jacobian())));
            }
            noise = solve(precision, identity());
            offset = noise.multiply(offset);
        }
        RealMatrix information = zero();
        Whitener common = new Whitener(noise, PROCESS);
        for (Matrices sample : samples) {
            RealMatrix deviation = sample.jacobian().subtract(first.jacobian()).subtract(offset);
            Whitener whitener = fixedNoise ? common : new Whitener(sample.covariance(), PROCESS);
            information = information.add(fisher(deviation, sample.covarianceDerivatives(), whitener));
        }
        inform(information.scalarMultiply(share));
        RealMatrix jacobian = first.jacobian().add(offset);
        bound = noise.add(jacobian.multiply(bound).multiplyTransposed(jacobian));
    }

    /** P ← (P⁻¹ + E[Hᵀ R⁻¹ H])⁻¹. Those of the runs that have no sample missed this reading. */
    void update(List<Matrices> samples, int runs) {
        RealMatrix information = zero();
        for (Matrices sample : samples) {
            Whitener whitener = new Whitener(sample.covariance(), "a sensor's noise");
            information = information.add(fisher(sample.jacobian(), sample.covarianceDerivatives(), whitener));
        }
        inform(information.scalarMultiply(1.0 / runs));
    }

    /** The information in a Gaussian whose mean and covariance have these derivatives. */
    private static RealMatrix fisher(RealMatrix jacobian, List<RealMatrix> covarianceDerivatives, Whitener whitener) {
        RealMatrix white = whitener.whiten(jacobian);
        RealMatrix information = white.transposeMultiply(white);
        List<RealMatrix> whitened = covarianceDerivatives.stream()
                .map(derivative -> whitener.whiten(whitener.whiten(derivative).transpose()))
                .toList();
        for (int i = 0; i < covarianceDerivatives.size(); i++) {
            for (int j = 0; j < covarianceDerivatives.size(); j++) {
                information.addToEntry(i, j, traceOfProduct(whitened.get(i), whitened.get(j)) / 2);
            }
        }
        return information;
    }

    private static double traceOfProduct(RealMatrix left, RealMatrix right) {
        double trace = 0;
        for (int i = 0; i < left.getRowDimension(); i++) {
            for (int j = 0; j < left.getRowDimension(); j++) {
                trace += left.getEntry(i, j) * right.getEntry(j, i);
            }
        }
        return trace;
    }

    private void inform(RealMatrix information) {
        RealMatrix informed = solve(identity().add(bound.multiply(information)), bound);
        bound = informed.add(informed.transpose()).scalarMultiply(0.5);
    }

    private static RealMatrix solve(RealMatrix matrix, RealMatrix right) {
        var solver = new LUDecomposition(matrix, Double.MIN_NORMAL).getSolver();
        if (!solver.isNonSingular()) {
            throw new NoBoundException("the information matrix is singular");
        }
        return solver.solve(right);
    }

    private RealMatrix zero() {
        return MatrixUtils.createRealMatrix(bound.getRowDimension(), bound.getRowDimension());
    }

    private RealMatrix identity() {
        return MatrixUtils.createRealIdentityMatrix(bound.getRowDimension());
    }
}
