package sigmaforge.codegen.recipe;

import static sigmaforge.codegen.recipe.Parameter.autoNumber;
import static sigmaforge.codegen.recipe.Parameter.count;
import static sigmaforge.codegen.recipe.Parameter.flag;
import static sigmaforge.codegen.recipe.Parameter.number;
import static sigmaforge.codegen.recipe.Parameter.word;

import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import sigmaforge.codegen.algorithm.filter.Design;
import sigmaforge.codegen.algorithm.filter.GaussianDesign;
import sigmaforge.codegen.algorithm.flow.Discretisation;
import sigmaforge.codegen.algorithm.form.Form;
import sigmaforge.codegen.algorithm.modifier.AdditiveFusion;
import sigmaforge.codegen.algorithm.modifier.FixedLag;
import sigmaforge.codegen.algorithm.modifier.Iteration;
import sigmaforge.codegen.algorithm.modifier.Risk;
import sigmaforge.codegen.algorithm.modifier.Rounding;
import sigmaforge.codegen.algorithm.modifier.StrongTracking;
import sigmaforge.codegen.algorithm.modifier.Student;
import sigmaforge.codegen.algorithm.rule.UnsuitableException;

/** Every modifier that a recipe can name, in the order in which they apply. */
public final class Modifiers {
    private static final double MIN_DOF = 2.01;
    private static final double MAX_DOF = 1e12;

    public static final List<Entry<UnaryOperator<Design>>> ALL = List.of(
            modifier(
                    "inverse",
                    "estimating an observer's estimate",
                    Methods.MISHRA,
                    (a, design) ->
                            new Design.Inverse(design.at(), design.transform(), a.method("observer"), a.word("action")),
                    Parameter.open(
                            "observer", "ckf", Parameter.ANY_METHOD, "the method that the observer is assumed to use"),
                    Parameter.open(
                            "action", "action", Parameter.ANY_NAME, "the sensor that sees what the observer does")),
            modifier(
                    "sqrt", "square-root form", "Bhaumik and Swati 2014", (a, design) -> design.with(Form.SQUARE_ROOT)),
            modifier(
                    "augmented",
                    "all noise appended to the state",
                    Methods.TEXTBOOK,
                    (a, design) -> design.withAugmentedNoise()),
            new Entry<>(
                    "risk",
                    "risk-sensitive",
                    "Bhaumik and Swati",
                    List.of(number("mu", 0, 0, 1e30, "each prediction's P becomes inv(inv(P) - 2 mu I)")),
                    a -> design -> risk(a.number("mu"), design)),
            modifier(
                    "information",
                    "information form",
                    "Liu, Wörgötter and Markelić; Chin 2023",
                    Modifiers::information,
                    flag("prior", true, "false starts from no information at all; needs sqrt, and kf or ekf"),
                    flag("published", false, "leave out what the linearisation misses, which is overconfident")),
            modifier(
                    "strong_tracking",
                    "strong tracking",
                    "Li et al. 2018",
                    (a, design) ->
                            design.with(new StrongTracking(a.number("rho"), a.number("beta"), a.flag("unit_free"))),
                    number("rho", 0.98, 0, 1, "the weight of past innovations against the latest"),
                    number(
                            "beta",
                            6,
                            1,
                            1e30,
                            "fading starts where innovations exceed this many times the noise variance"),
                    flag("unit_free", false, "measure each channel by its own noise, not in SI")),
            modifier(
                    "student",
                    "Student's t",
                    Methods.HUANG,
                    (a, design) -> design.with(student(a)),
                    number("dof", 5, MIN_DOF, MAX_DOF, "the degrees of freedom of the state"),
                    autoNumber("process_dof", MIN_DOF, MAX_DOF, "those of the step's noise; auto is dof"),
                    autoNumber("sensor_dof", MIN_DOF, MAX_DOF, "those of the sensors' noise; auto is dof"),
                    flag("scales", true, "the model's spreads are scales of t; false takes them as covariances")),
            modifier(
                    "rounding",
                    "rounding-error shift",
                    "Zhang and Wen 2024",
                    Modifiers::rounding,
                    count("levels", 1, 0, 100, "the most shifts towards a reading"),
                    number("epsilon", 0.1, 0, 1e30, "damps the fit, in the channels' SI units squared"),
                    number("tolerance", 1e-9, 0, 1e30, "a shorter shift ends the levels"),
                    flag("published", false, "let the shift replace the prediction, which uses the reading twice")),
            modifier(
                    "iterated",
                    "iterated update",
                    Methods.TEXTBOOK,
                    Modifiers::iterated,
                    count("times", 10, 1, 1000, "the most updates with one reading"),
                    number("tolerance", 0, 0, 1, "a smaller change, in standard deviations, ends them early"),
                    word(
                            "damping",
                            List.of("none", "levenberg_marquardt", "line_search"),
                            "keeps ekf from overshooting")),
            modifier(
                    "discretised",
                    "a flow in simple steps",
                    Methods.TEXTBOOK,
                    (a, design) -> design.with(new Discretisation(
                            a.constant("mean", Discretisation.Mean.class),
                            a.constant("noise", Discretisation.Noise.class))),
                    word("mean", List.of("euler", "runge_kutta", "linearised"), "how the state moves in each substep"),
                    word(
                            "noise",
                            List.of("plain", "gradient"),
                            "the density times the substep, or spread by the drift's gradient")),
            modifier(
                    "fixed_lag",
                    "fixed-lag smoother",
                    Methods.TEXTBOOK,
                    (a, design) -> design.with(new FixedLag(a.count("steps"))),
                    count("steps", 10, 1, 1000, "how many predictions back the smoothed estimate is")));

    /** Those that may follow {@code using}. */
    static final Set<String> FOR_ONE_BLOCK = Set.of("augmented");

    private Modifiers() {}

    private static Design risk(double mu, Design design) {
        if (design instanceof Design.Ensemble ensemble) {
            return ensemble.withRisk(mu);
        }
        return mu == 0 ? design : ((GaussianDesign) design).with(new Risk(mu));
    }

    private static Design information(Arguments a, GaussianDesign design) {
        boolean root = design.form() == Form.SQUARE_ROOT;
        if (!root && !a.flag("prior")) {
            throw new UnsuitableException("only the square-root form can start with no prior", "add + sqrt");
        }
        Form withPrior = root ? Form.SQUARE_ROOT_INFORMATION : Form.INFORMATION;
        GaussianDesign fusing =
                design.with(a.flag("prior") ? withPrior : Form.NO_PRIOR).with(new AdditiveFusion());
        return a.flag("published") ? fusing.with(new AdditiveFusion.AsPublished()) : fusing;
    }

    private static Student student(Arguments a) {
        double dof = a.number("dof");
        return new Student(
                dof,
                a.autoNumber("process_dof").orElse(dof),
                a.autoNumber("sensor_dof").orElse(dof),
                a.flag("scales"));
    }

    private static Design rounding(Arguments a, GaussianDesign design) {
        return a.count("levels") == 0
                ? design
                : design.with(new Rounding(
                        a.count("levels"), a.number("epsilon"), a.number("tolerance"), a.flag("published")));
    }

    private static Design iterated(Arguments a, GaussianDesign design) {
        Iteration iteration =
                new Iteration(a.count("times"), a.number("tolerance"), a.constant("damping", Iteration.Damping.class));
        if (design.modifiers(Rounding.class).findAny().isPresent()) {
            throw new UnsuitableException(
                    "rounding and iterated both choose where to linearise the sensor", "leave out rounding");
        }
        if (iteration.isDamped()
                && design.modifiers(StrongTracking.class).findAny().isPresent()) {
            throw new UnsuitableException(
                    "damping compares costs, and strong_tracking changes the cost with each iteration",
                    "use iterated without damping");
        }
        return design.with(iteration);
    }

    /** One that only the Gaussian filter takes. The other families have objected by the time it is applied. */
    private static Entry<UnaryOperator<Design>> modifier(
            String name,
            String summary,
            String paper,
            BiFunction<Arguments, GaussianDesign, Design> apply,
            Parameter... parameters) {
        return new Entry<>(
                name, summary, paper, List.of(parameters), a -> design -> apply.apply(a, (GaussianDesign) design));
    }
}
