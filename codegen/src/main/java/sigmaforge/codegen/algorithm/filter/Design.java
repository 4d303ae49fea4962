package sigmaforge.codegen.algorithm.filter;

import java.util.Optional;
import sigmaforge.codegen.algorithm.form.Form;
import sigmaforge.codegen.algorithm.moments.Transform;
import sigmaforge.codegen.algorithm.rule.PointSet;
import sigmaforge.codegen.algorithm.rule.UnsuitableException;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.modeldsl.diagnostics.Location;

/** What a recipe asks for: a filter of one family, with its settings. Each family states what it can do. */
public sealed interface Design
        permits GaussianDesign, Design.Particles, Design.Ensemble, Design.Hmm, Design.Inverse, Design.Learning {
    /** Where a filter's likelihood of a reading comes from. */
    enum Likelihood {
        /** From the innovation and its covariance. It has derivatives in the params. */
        INNOVATIONS,
        /** From the exact probabilities of discrete states. It has derivatives too. */
        PROBABILITIES,
        /** From random particles. It has no derivatives. */
        SAMPLED,
        NONE
    }

    /** Where the method was chosen, and so where its faults are reported. */
    Location at();

    /** Why the modifier of this name cannot be added, unless it can. */
    Optional<String> objectionTo(String modifier);

    default Likelihood likelihood() {
        return Likelihood.NONE;
    }

    default boolean keepsBounds() {
        return true;
    }

    /** A filter of Gaussians takes a discrete state for a continuous one. */
    default boolean keepsDiscreteStates() {
        return method().isEmpty();
    }

    /** How it stores its covariance. */
    default Form form() {
        return Form.COVARIANCE;
    }

    /** The method by which it finds the moments of a Gaussian, if it has one. */
    default Optional<Transform> method() {
        return Optional.empty();
    }

    /** That method's points for N(0, I), which it must have in this many dimensions. */
    default PointSet points(int dimension) {
        try {
            return method().flatMap(method -> method.points(dimension))
                    .orElseThrow(() -> new UnsuitableException(
                            "this method has no points",
                            method().isPresent() ? "it works from derivatives" : "it is no rule for a Gaussian"));
        } catch (UnsuitableException e) {
            throw new BadInputException(e.at(at()));
        }
    }

    /**
     * A particle filter.
     *
     * @param threshold the fraction of the count below which the effective number of particles calls for resampling
     */
    record Particles(Location at, int count, Variant variant, Resampler resampler, double threshold, int seed)
            implements Design {
        /** Where particles are drawn from. */
        public enum Variant {
            /** From the step. */
            BOOTSTRAP,
            /** From an extended Kalman update of the step's Gaussian noise. */
            GAUSSIAN,
            /** From the step, after resampling by how well each is likely to do. */
            AUXILIARY,
            /** From the step, but for the linear states, of which each particle is a Kalman filter. */
            RAO_BLACKWELLISED
        }

        /** How ancestors are chosen. */
        public enum Resampler {
            SYSTEMATIC,
            STRATIFIED,
            MULTINOMIAL
        }

        @Override
        public Optional<String> objectionTo(String modifier) {
            return Optional.of("a particle filter carries weighted samples and no Gaussian");
        }

        @Override
        public Likelihood likelihood() {
            return Likelihood.SAMPLED;
        }
    }

    /**
     * An ensemble Kalman filter.
     *
     * @param risk the μ of its risk-sensitive form, or 0
     * @param published whether risk enlarges only the gain, as printed, and not the ensemble
     */
    record Ensemble(Location at, int members, int seed, double risk, boolean published) implements Design {
        public Ensemble withRisk(double mu) {
            return new Ensemble(at, members, seed, mu, published);
        }

        @Override
        public Optional<String> objectionTo(String modifier) {
            return Optional.of("an ensemble carries samples and no covariance, and takes only risk")
                    .filter(any -> !modifier.equals("risk"));
        }
    }

    /** The exact filter for a model whose states are all discrete. */
    record Hmm(Location at) implements Design {
        @Override
        public Optional<String> objectionTo(String modifier) {
            return Optional.of("hmm is exact, and carries probabilities and no Gaussian");
        }

        @Override
        public Likelihood likelihood() {
            return Likelihood.PROBABILITIES;
        }
    }

    /**
     * A filter that estimates an observer's estimate.
     *
     * @param rule our own method
     * @param observer the method that the observer is assumed to use
     * @param action the name of the sensor that sees what the observer does
     */
    record Inverse(Location at, Transform rule, Transform observer, String action) implements Design {
        @Override
        public Optional<String> objectionTo(String modifier) {
            return Optional.of("an inverse filter and its observer are both plain filters");
        }

        @Override
        public boolean keepsBounds() {
            return false;
        }

        @Override
        public Optional<Transform> method() {
            return Optional.of(rule);
        }
    }

    /**
     * A filter that learns its model.
     *
     * @param centres how many kernels lie along each state
     * @param width of a kernel, in spacings of the grid
     */
    record Learning(Location at, int centres, double width, boolean learnsSensors) implements Design {
        @Override
        public Optional<String> objectionTo(String modifier) {
            return Optional.of("rkhs is a plain cubature filter on the model that it learns");
        }
    }
}
