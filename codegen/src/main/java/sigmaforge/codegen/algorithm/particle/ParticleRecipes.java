package sigmaforge.codegen.algorithm.particle;

import java.util.Optional;
import sigmaforge.codegen.algorithm.filter.Design;
import sigmaforge.codegen.algorithm.filter.Family;
import sigmaforge.codegen.algorithm.filter.FilterProgram;
import sigmaforge.codegen.algorithm.moments.Transform;
import sigmaforge.modeldsl.model.Model;

/** What recipes say of the filters in this package. */
public final class ParticleRecipes {
    private ParticleRecipes() {}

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

    /**
     * A particle filter.
     *
     * @param resampling the name of a scheme in {@link sigmaforge.runtime.random.Resampling}
     * @param threshold the share of the count below which the effective number of particles calls for resampling
     */
    public record Particles(int count, Variant variant, String resampling, double threshold, int seed)
            implements Family {
        @Override
        public Optional<String> objectionTo(String modifier) {
            return Optional.of("a particle filter carries weighted samples and no Gaussian");
        }

        @Override
        public FilterProgram program(Model model, Design design) {
            return new ParticleFilter(model, design, this).program();
        }
    }

    /**
     * An ensemble Kalman filter.
     *
     * @param published whether risk enlarges only the gain, as printed, and not the ensemble
     */
    public record Ensemble(int members, int seed, boolean published) implements Family {
        @Override
        public Optional<String> objectionTo(String modifier) {
            return modifier.equals("risk")
                    ? Optional.empty()
                    : Optional.of("an ensemble carries samples and no covariance, and takes only risk");
        }

        @Override
        public FilterProgram program(Model model, Design design) {
            return new EnsembleFilter(model, design, this).program();
        }
    }

    /** The exact filter for a model whose states are all discrete. */
    public record Markov() implements Family {
        @Override
        public Optional<String> objectionTo(String modifier) {
            return Optional.of("hmm is exact, and carries probabilities and no Gaussian");
        }

        @Override
        public FilterProgram program(Model model, Design design) {
            return new DiscreteFilter(model, design).program();
        }
    }

    /**
     * A filter that estimates an observer's estimate.
     *
     * @param observer the method that the observer is assumed to use
     * @param action the name of the sensor that sees what the observer does
     */
    public record Inverse(Transform observer, String action) implements Family {
        @Override
        public Optional<String> objectionTo(String modifier) {
            return Optional.of("an inverse filter and its observer are both plain filters");
        }

        @Override
        public boolean usesBounds() {
            return false;
        }

        @Override
        public FilterProgram program(Model model, Design design) {
            return InverseFilter.of(model, design, this).program();
        }
    }

    /**
     * A filter that learns its model.
     *
     * @param centres how many kernels lie along each state
     * @param width of a kernel, in spacings of the grid
     */
    public record Learning(int centres, double width, boolean learnsSensors) implements Family {
        @Override
        public Optional<String> objectionTo(String modifier) {
            return Optional.of("rkhs is a plain cubature filter on the model that it learns");
        }

        @Override
        public FilterProgram program(Model model, Design design) {
            return new LearningFilter(model, design, this).program();
        }
    }
}
