package sigmaforge.codegen.recipe;

import static sigmaforge.codegen.recipe.Parameter.count;
import static sigmaforge.codegen.recipe.Parameter.flag;
import static sigmaforge.codegen.recipe.Parameter.number;
import static sigmaforge.codegen.recipe.Parameter.word;

import java.util.List;
import sigmaforge.codegen.algorithm.filter.Design;
import sigmaforge.modeldsl.diagnostics.Location;

/** The methods that are families of their own beside the Gaussian filter. Their arguments are promises too. */
public final class Families {
    /** A design, given where the recipe names it. */
    public interface Family {
        Design at(Location place);
    }

    public static final List<Entry<Family>> ALL = List.of(
            new Entry<>(
                    "particle",
                    "particle filter",
                    Methods.TEXTBOOK,
                    List.of(
                            count("count", 1000, 1, 1_000_000, "the number of particles"),
                            word(
                                    Parameter.VARIANT,
                                    List.of("bootstrap", "gaussian", "auxiliary", "rao_blackwellised"),
                                    "where particles are drawn from"),
                            word(
                                    "resampling",
                                    List.of("systematic", "stratified", "multinomial"),
                                    "how ancestors are chosen"),
                            number("threshold", 0.5, 0, 1, "resample when the effective number falls below this share"),
                            Parameter.GENERATOR_SEED),
                    a -> at -> new Design.Particles(
                            at,
                            a.count("count"),
                            a.constant(Parameter.VARIANT, Design.Particles.Variant.class),
                            a.constant("resampling", Design.Particles.Resampler.class),
                            a.number("threshold"),
                            a.count("seed"))),
            new Entry<>(
                    "enkf",
                    "ensemble Kalman filter",
                    "Bhaumik 2013",
                    List.of(
                            count("members", 100, 2, 1_000_000, "best more than the states and channels together"),
                            Parameter.GENERATOR_SEED,
                            flag("published", false, "let risk enlarge only the gain, and not the ensemble")),
                    a -> at -> new Design.Ensemble(at, a.count("members"), a.count("seed"), 0, a.flag("published"))),
            new Entry<>("hmm", "exact filter for discrete states", Methods.TEXTBOOK, List.of(), a -> Design.Hmm::new),
            new Entry<>(
                    "rkhs",
                    "cubature filter that learns its model",
                    Methods.MISHRA,
                    List.of(
                            count("centres", 9, 2, 100, "the kernels along each state, from bound to bound"),
                            number("width", 1, 0.3, 2, "of a kernel, in spacings of that grid"),
                            flag(
                                    "learn_sensors",
                                    true,
                                    "false keeps the sensors' equations, and learns only their noise")),
                    a -> at ->
                            new Design.Learning(at, a.count("centres"), a.number("width"), a.flag("learn_sensors"))));

    private Families() {}
}
