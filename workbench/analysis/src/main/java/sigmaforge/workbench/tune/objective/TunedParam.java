package sigmaforge.workbench.tune.objective;

import java.math.BigDecimal;
import java.math.MathContext;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.modeldsl.diagnostics.Diagnostic;
import sigmaforge.modeldsl.diagnostics.Spelling;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Nodes;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Noise;
import sigmaforge.modeldsl.model.Sensor;
import sigmaforge.modeldsl.model.Spread;
import sigmaforge.modeldsl.model.Type;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;

/**
 * One number to be tuned: a scalar param, or a component of one. Its values are in the declared unit.
 *
 * @param mirror the component that goes with it: across the diagonal of a covariance, and otherwise itself
 * @param index among the components of all the model's params
 */
public record TunedParam(Variable param, int component, int mirror, int index, double start, double min, double max) {
    /** The components of the params with these names or, if there are none, of all that have bounds and are not {@code known}. */
    public static List<TunedParam> select(Model model, List<String> names) {
        List<TunedParam> all = all(model);
        for (String name : names) {
            if (all.stream().noneMatch(unknown -> unknown.goesBy(name))) {
                List<String> declared =
                        model.paramVariables().stream().map(Variable::name).toList();
                String others = declared.isEmpty() ? "it has none" : "it has " + String.join(", ", declared);
                throw new BadInputException(
                        "the model has no param '" + name + "'; " + Spelling.suggest(name, declared, others));
            }
        }
        Set<Variable> known = model.params().stream()
                .filter(Model.Param::known)
                .map(Model.Param::variable)
                .collect(Collectors.toSet());
        List<TunedParam> wanted = all.stream()
                .filter(unknown -> unknown.mirror <= unknown.component)
                .filter(unknown -> names.isEmpty()
                        ? unknown.min < unknown.max && (Double.isFinite(unknown.min) || Double.isFinite(unknown.max))
                        : names.stream().anyMatch(unknown::goesBy))
                .toList();
        List<TunedParam> chosen = new ArrayList<>();
        for (TunedParam unknown : wanted) {
            if (!known.contains(unknown.param)) {
                chosen.add(unknown);
            } else if (!names.isEmpty()) {
                throw new BadInputException(Diagnostic.error(
                        unknown.param.at(),
                        "'" + unknown.param.name() + "' is declared known, so tune leaves it alone",
                        "leave it out of --param, or remove 'known' from this line to have it fitted"));
            }
        }
        if (chosen.isEmpty() && !wanted.isEmpty()) {
            throw new BadInputException(Diagnostic.error(
                    wanted.get(0).param.at(),
                    "there is nothing to tune: every param with bounds is declared known",
                    "remove 'known' from those that are to be fitted, or name other params with --param"));
        }
        if (chosen.isEmpty()) {
            throw new BadInputException(Diagnostic.error(
                    model.at(),
                    "there is nothing to tune: no param has bounds",
                    "declare a value as in 'param noise = 0.1 in 0.001 .. 10', or name params with --param"));
        }
        chosen.forEach(TunedParam::requireFree);
        return List.copyOf(chosen);
    }

    /** Every component of every param. */
    public static List<TunedParam> all(Model model) {
        Set<Expr> inCovariances = inCovariances(model);
        List<TunedParam> all = new ArrayList<>();
        for (Model.Param param : model.params()) {
            double unit = param.variable().unit().scale();
            for (double initial : param.initial()) {
                int component = (int) all.stream()
                        .filter(other -> other.param.equals(param.variable()))
                        .count();
                all.add(new TunedParam(
                        param.variable(),
                        component,
                        mirror(param.variable(), component, inCovariances),
                        all.size(),
                        asWritten(initial, unit),
                        asWritten(param.min(), unit),
                        asWritten(param.max(), unit)));
            }
        }
        return all;
    }

    /** Sets every param, and says whether all were taken. One may be refused until another is set, hence two rounds. */
    public static boolean setAll(Estimator filter, double[] params) {
        IntStream.range(0, params.length).forEach(i -> filter.setParam(i, params[i]));
        return IntStream.range(0, params.length).allMatch(i -> filter.setParam(i, params[i]) == Status.OK);
    }

    /** The lower triangle of a matrix that serves as a covariance is what counts, and the upper one must follow it. */
    private static int mirror(Variable param, int component, Set<Expr> inCovariances) {
        int n = param.type().rows();
        if (n != param.type().columns()) {
            return component;
        }
        int across = component % n * n + component / n;
        boolean lowerOnly = inCovariances.contains(param.symbols().get(Math.max(component, across)))
                && !inCovariances.contains(param.symbols().get(Math.min(component, across)));
        return lowerOnly ? across : component;
    }

    /** What the entries below the diagonals of the model's covariances are made of. */
    private static Set<Expr> inCovariances(Model model) {
        Stream<Spread> noises = Stream.concat(
                        Stream.of(model.step().block()),
                        model.sensors().stream().map(Sensor::block))
                .flatMap(block -> block.noises().stream())
                .map(Noise::spread);
        Set<Expr> found = new HashSet<>();
        for (Spread spread : Stream.concat(Stream.of(model.prior()), noises).toList()) {
            for (int i = 0; i < spread.covariance().size(); i++) {
                found.addAll(Nodes.under(spread.covariance().get(i).subList(0, i)));
            }
        }
        return found;
    }

    private static double asWritten(double si, double unit) {
        return unit == 1 || Double.isInfinite(si)
                ? si
                : new BigDecimal(si / unit).round(new MathContext(15)).doubleValue();
    }

    private void requireFree() {
        if (param.type().kind() == Type.Kind.QUATERNION) {
            throw new BadInputException(Diagnostic.error(
                    param.at(),
                    "the four numbers of a quaternion cannot be tuned apart",
                    "declare a vector(3), and use rotation() of it"));
        }
        if (min == max) {
            throw new BadInputException(Diagnostic.error(
                    param.at(), "the bounds of '" + param.name() + "' leave it no room", "widen them"));
        }
    }

    public String name() {
        return param.componentName(component);
    }

    /** Whether this is its name, or that of its param. */
    boolean goesBy(String name) {
        String plain = Normalizer.normalize(name, Normalizer.Form.NFC).replace(" ", "");
        return plain.equals(param.name()) || plain.equals(name()) || plain.equals(param.componentName(mirror));
    }

    /** Whether it is never negative, as a spread is, so that its order of magnitude is what is sought. */
    public boolean isScale() {
        return min >= 0;
    }

    /** Where a search starts. At 0 the gradient in a standard deviation vanishes. */
    public double searchStart() {
        return isScale() && start == 0 ? Math.min(max, 1) / 100 : start;
    }

    /** The lowest value that a search tries. For a scale, that is above 0. */
    public double floor() {
        return min == 0 ? Math.min(searchStart(), 1) * 1e-15 : min;
    }

    public double clamped(double value) {
        return Math.max(floor(), Math.min(max, value));
    }
}
