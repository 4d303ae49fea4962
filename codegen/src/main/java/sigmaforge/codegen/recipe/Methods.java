package sigmaforge.codegen.recipe;

import static sigmaforge.codegen.recipe.Parameter.autoCount;
import static sigmaforge.codegen.recipe.Parameter.count;
import static sigmaforge.codegen.recipe.Parameter.flag;
import static sigmaforge.codegen.recipe.Parameter.number;
import static sigmaforge.codegen.recipe.Parameter.word;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import sigmaforge.codegen.algorithm.moments.AlignedPoints;
import sigmaforge.codegen.algorithm.moments.CentralDifferences;
import sigmaforge.codegen.algorithm.moments.Extended;
import sigmaforge.codegen.algorithm.moments.Linear;
import sigmaforge.codegen.algorithm.moments.MonteCarlo;
import sigmaforge.codegen.algorithm.moments.SigmaPoints;
import sigmaforge.codegen.algorithm.moments.StochasticPoints;
import sigmaforge.codegen.algorithm.moments.Taylor;
import sigmaforge.codegen.algorithm.moments.Transform;
import sigmaforge.codegen.algorithm.rule.Profile;
import sigmaforge.codegen.algorithm.rule.Rule;
import sigmaforge.codegen.algorithm.rule.axial.AxisSamples;
import sigmaforge.codegen.algorithm.rule.axial.CubatureQuadrature;
import sigmaforge.codegen.algorithm.rule.axial.HigherOrderUnscented;
import sigmaforge.codegen.algorithm.rule.axial.Unscented;
import sigmaforge.codegen.algorithm.rule.product.AdaptiveSparseGrid;
import sigmaforge.codegen.algorithm.rule.product.GaussHermite;
import sigmaforge.codegen.algorithm.rule.product.SparseGrid;
import sigmaforge.codegen.algorithm.rule.product.Szego;
import sigmaforge.codegen.algorithm.rule.sampled.Lattice;
import sigmaforge.codegen.algorithm.rule.sampled.SampleCache;
import sigmaforge.codegen.algorithm.rule.sampled.SmartSampling;
import sigmaforge.codegen.algorithm.rule.spherical.AtomFamily;
import sigmaforge.codegen.algorithm.rule.spherical.LambdaFamily;
import sigmaforge.codegen.algorithm.rule.spherical.Minimal5;
import sigmaforge.codegen.algorithm.rule.spherical.OrthogonalSimplex;
import sigmaforge.codegen.algorithm.rule.spherical.Simplex5;
import sigmaforge.codegen.algorithm.rule.spherical.Stroud5;

/** Every method that a recipe can name. The name, order and default of each argument are promises. */
public final class Methods {
    static final String TEXTBOOK = "Särkkä and Svensson 2023";
    static final String HUANG = "Huang and Zhang";
    static final String MISHRA = "Singh, Mishra and Chattopadhyay 2023";
    private static final String BHAUMIK = "Bhaumik and Swati 2013";
    private static final String ORIVE = "Orive et al. 2020";
    private static final String RADHAKRISHNAN = "Radhakrishnan et al.";
    private static final String SINGH = "Singh et al.";

    private static final Parameter SEED = count("seed", 0, 0, Integer.MAX_VALUE, "chooses among equally good sets");

    public static final List<Entry<Transform>> ALL = List.of(
            method("kf", "Kalman filter", TEXTBOOK, a -> new Linear()),
            method("ekf", "extended Kalman filter", TEXTBOOK, a -> new Extended()),
            method("ekf2", "second-order extended Kalman filter", TEXTBOOK, a -> new Taylor(2)),
            method(
                    "gif",
                    "Gaussian integral filter",
                    "Kumar et al. 2022",
                    a -> new Taylor(a.count("order")),
                    count("order", 3, 1, 8, "of the Taylor polynomial")),
            rule(
                    "ukf",
                    "unscented Kalman filter",
                    TEXTBOOK,
                    a -> new Unscented(a.number("alpha"), a.number("beta"), a.number("kappa")),
                    number("alpha", 1, 1e-6, 100, "scales the distance of the points"),
                    number("beta", 2, -100, 100, "adds to the centre's covariance weight"),
                    number("kappa", 0, -1000, 1000, "the points lie at alpha sqrt(n + kappa)")),
            rule("ckf", "cubature Kalman filter", BHAUMIK, a -> new CubatureQuadrature(1)),
            rule(
                    "cqkf",
                    "cubature-quadrature Kalman filter",
                    BHAUMIK,
                    a -> new CubatureQuadrature(a.count("order")),
                    count("order", 2, 1, 12, "the number of radii")),
            method(
                    "cdkf",
                    "central-difference Kalman filter",
                    "Liu, Wörgötter and Markelić",
                    a -> new CentralDifferences()),
            rule("houf", "higher-order unscented filter", RADHAKRISHNAN, a -> new HigherOrderUnscented()),
            method(
                    "nskf",
                    "new sigma-point Kalman filter",
                    RADHAKRISHNAN,
                    a -> new AlignedPoints(a.number("m"), a.number("b"), a.number("floor")),
                    number("m", 0.8, 0.501, 0.999, "the inner points' share of an axis's weight"),
                    number("b", 1, 1e-6, 100, "moves weight to the centre, and the other points out"),
                    number("floor", 0.01, 1e-12, 1, "the least alignment, which bounds the radii")),
            rule(
                    "axis",
                    "Gaussian filter with axis samples",
                    "Huber and Hanebeck 2008",
                    a -> new AxisSamples(a.count("points"), a.flag("fourth_moment")),
                    count("points", 5, 2, 101, "on each axis"),
                    flag("fourth_moment", false, "also match the fourth moment; needs 7 or more points")),
            rule(
                    "oscl",
                    "orthogonal simplex Chebyshev-Laguerre filter",
                    "Liu et al. 2018",
                    a -> new OrthogonalSimplex(a.count("order"), a.flag("rotated")),
                    count("order", 2, 1, 12, "the number of radii"),
                    flag("rotated", true, "turn the simplex off the axes")),
            rule("stroud5", "Stroud's fifth-degree filter", "Li et al. 2018", a -> new Stroud5()),
            rule("mcnamee5", "McNamee-Stenger fifth-degree filter", ORIVE, a -> LambdaFamily.ofSquare(1)),
            rule("ckf5", "fifth-degree cubature Kalman filter", ORIVE, a -> LambdaFamily.ofSquare(0.5)),
            rule("simplex5", "fifth-degree simplex filter", ORIVE, a -> new Simplex5()),
            rule("minimal5", "fifth-degree filter with the fewest points", ORIVE, a -> new Minimal5()),
            rule(
                    "orive5",
                    "Orive's fifth-degree filter",
                    ORIVE,
                    Methods::orive,
                    word(
                            Parameter.VARIANT,
                            List.of("fvi", "fv", "atom", "lambda", "trigonometric", "quasi_positive"),
                            "the paper's rule or family"),
                    number("v", 1.5, 0.1, 100, "the inner radius on the axes").ofVariant("atom"),
                    number("lambda", 0.5, 1e-3, 10, "a pair's coordinate over the radius on the axes")
                            .ofVariant("lambda"),
                    number("k", 1, 0, 3, "lambda is n^-k").ofVariant("quasi_positive")),
            rule(
                    "ghf",
                    "Gauss-Hermite filter",
                    TEXTBOOK,
                    a -> new GaussHermite(a.count("order")),
                    count("order", 3, 2, 40, "the number of points on each axis")),
            rule(
                    "sghf",
                    "sparse-grid Gauss-Hermite filter",
                    SINGH,
                    a -> new SparseGrid(a.count("level")),
                    count("level", 3, 2, 8, "the degree is at least 2 level - 1")),
            rule(
                    "asghf",
                    "adaptive sparse-grid Gauss-Hermite filter",
                    SINGH,
                    Methods::adaptive,
                    number("tolerance", 1e-3, 1e-12, 100, "ends the search; relative to the function's size"),
                    number("psi", 1, 0, 1, "how far accuracy guides the search, rather than cost"),
                    count("budget", 1000, 1, 5000, "the most points for one block"),
                    number("t", 0, 0, 1e12, "the time in seconds of the step for which to adapt"),
                    number("dt", 0.1, 1e-9, 1e9, "that step's length in seconds, unless the model fixes it"),
                    flag("published", false, "let the search end with one point")),
            rule(
                    "szego",
                    "Szegő quadrature Kalman filter",
                    "Singh",
                    a -> new Szego(a.count("points"), a.flag("published")),
                    count("points", 4, 2, 20, "on each axis"),
                    flag("published", false, "keep the nodes' variance below 1")),
            rule(
                    "lattice",
                    "lattice Kalman filter",
                    "Rahimnejad et al. 2021",
                    a -> new Lattice(
                            a.autoCount("points"), a.autoCount("generator"), a.count("seed"), a.flag("published")),
                    autoCount("points", 2, 20_000, "more than n; auto is the least prime above 2n"),
                    autoCount("generator", 1, 1_000_000, "with no factor in common with points"),
                    SEED,
                    flag("published", false, "leave the points' mean and covariance uncorrected")),
            rule(
                    "s2kf",
                    "smart sampling Kalman filter",
                    "Steinbring et al.",
                    a -> new SmartSampling(a.autoCount("points"), a.count("seed"), SampleCache.ofUser(), a.progress()),
                    autoCount("points", 2, 5000, "2n or more; auto is 10n + 1"),
                    SEED),
            method(
                    "sif",
                    "stochastic integration filter",
                    HUANG,
                    a -> new StochasticPoints(a.count("draws"), a.count("seed"), 0),
                    count("draws", 100, 1, 10_000, "random sets of 2n points for each step and reading"),
                    Parameter.GENERATOR_SEED),
            method(
                    "mckf",
                    "Monte Carlo Kalman filter",
                    TEXTBOOK,
                    a -> new MonteCarlo(a.count("samples"), a.count("seed")),
                    count(
                            "samples",
                            1000,
                            2,
                            Profile.MAX_POINTS,
                            "for each step and reading; raised to an even number, and to 2n"),
                    Parameter.GENERATOR_SEED));

    private Methods() {}

    private static Rule orive(Arguments a) {
        return switch (a.word(Parameter.VARIANT)) {
            case "fv" -> new AtomFamily(OptionalDouble.empty());
            case "atom" -> new AtomFamily(OptionalDouble.of(a.number("v")));
            case "lambda" -> LambdaFamily.ofSquare(a.number("lambda") * a.number("lambda"));
            case "trigonometric" -> LambdaFamily.trigonometric();
            case "quasi_positive" -> LambdaFamily.quasiPositive(a.number("k"));
            default -> LambdaFamily.ofSquare(0.25);
        };
    }

    private static Rule adaptive(Arguments a) {
        return new AdaptiveSparseGrid(new AdaptiveSparseGrid.Search(
                a.number("tolerance"),
                a.number("psi"),
                a.count("budget"),
                a.number("t"),
                a.number("dt"),
                a.flag("published")));
    }

    private static Entry<Transform> rule(
            String name, String summary, String paper, Function<Arguments, Rule> make, Parameter... parameters) {
        return method(name, summary, paper, make.andThen(SigmaPoints::new), parameters);
    }

    private static Entry<Transform> method(
            String name, String summary, String paper, Function<Arguments, Transform> make, Parameter... parameters) {
        return new Entry<>(name, summary, paper, List.of(parameters), make);
    }
}
