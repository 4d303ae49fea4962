package sigmaforge.codegen.recipe;

import static sigmaforge.codegen.recipe.Parameter.count;
import static sigmaforge.codegen.recipe.Parameter.flag;
import static sigmaforge.codegen.recipe.Parameter.number;
import static sigmaforge.codegen.recipe.Parameter.word;

import java.util.List;
import java.util.Locale;
import sigmaforge.codegen.algorithm.filter.Family;
import sigmaforge.codegen.algorithm.particle.ParticleRecipes;

/** The methods that are filters of their own, and no way to find the moments of a Gaussian. Their arguments are promises too. */
public final class Families {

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
                    a -> new ParticleRecipes.Particles(
                            a.count("count"),
                            ParticleRecipes.Variant.valueOf(
                                    a.word(Parameter.VARIANT).toUpperCase(Locale.ROOT)),
                            a.word("resampling"),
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
                    a -> new ParticleRecipes.Ensemble(a.count("members"), a.count("seed"), a.flag("published"))),
            new Entry<>(
                    "hmm",
                    "exact filter for discrete states",
                    Methods.TEXTBOOK,
                    List.of(),
                    a -> new ParticleRecipes.Markov()),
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
                    a -> new ParticleRecipes.Learning(a.count("centres"), a.number("width"), a.flag("learn_sensors"))));

    private Families() {}
}
