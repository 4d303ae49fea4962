package sigmaforge.codegen.offline.density;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sigmaforge.codegen.JavaSource;
import sigmaforge.codegen.algorithm.function.Manifold;
import sigmaforge.codegen.algorithm.particle.BackwardKernel;
import sigmaforge.codegen.emit.FunctionWriter;
import sigmaforge.codegen.program.Tape;
import sigmaforge.codegen.recipe.Catalogue;
import sigmaforge.codegen.support.Progress;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.graph.Nodes;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Recipe;
import sigmaforge.modeldsl.model.Variable;

/**
 * The functions of a particle smoother. States are in SI. The <em>step</em> is t, dt, the params and the inputs.
 *
 * @param prepare from the step and a point to the peak of its log density, and then all of that density that does not
 *     depend on the next state: {@code prepared} numbers in all
 * @param density from these to the log density, of the next state that stands after it in the array of results
 * @param condition from the step, a point and the next state to the point given that state
 * @param draw from a point and draws from N(0, 1) to a state
 * @param minus from a state and an origin to the error between them
 * @param plus from a state and an error to the state that this leads to
 */
public record ParticleFunctions(
        BackwardKernel.Shape shape,
        boolean isSingular,
        boolean hasPeak,
        int prepared,
        JavaSource prepare,
        JavaSource density,
        JavaSource condition,
        JavaSource draw,
        JavaSource minus,
        JavaSource plus) {
    private static final String PACKAGE = "particles";

    /** The log density with its part that is the same for every next state cut off, at these nodes. */
    private record Split(BackwardKernel.Given given, List<Expr> next, List<Expr> shared) {}

    /** Those for a recipe that suits the model, if its filter has particles. */
    public static Optional<ParticleFunctions> generate(Model model, Recipe recipe) {
        return BackwardKernel.of(
                        model, Catalogue.resolve(model, recipe, Progress.UNSEEN).design())
                .map(kernel -> generate(model, kernel));
    }

    private static ParticleFunctions generate(Model model, BackwardKernel kernel) {
        Manifold states = new Manifold(model.stateVariables());
        BackwardKernel.Shape shape = kernel.shape();
        List<Split> found = new ArrayList<>();
        JavaSource prepare = OfflineFunction.generate(PACKAGE, "Prepare", function -> {
            found.add(split(model, kernel, function));
            Expr peak =
                    found.get(0).given().peak().orElse(function.tape().graph().zero());
            return Stream.concat(Stream.of(peak), found.get(0).shared().stream())
                    .toList();
        });
        Split split = found.get(0);
        return new ParticleFunctions(
                shape,
                split.given().isSingular(),
                split.given().peak().isPresent(),
                1 + split.shared().size(),
                prepare,
                OfflineFunction.generate(PACKAGE, "Density", function -> density(split, function)),
                OfflineFunction.generate(
                        PACKAGE,
                        "Condition",
                        function -> kernel.given(
                                        function.bindings(model),
                                        function.next(shape.width()),
                                        function.next(states.size()))
                                .point()),
                OfflineFunction.generate(
                        PACKAGE,
                        "Draw",
                        function -> kernel.drawn(
                                function.tape(), function.next(shape.width()), function.next(shape.undrawn()))),
                OfflineFunction.generate(
                        PACKAGE,
                        "Minus",
                        function -> states.minus(function.next(states.size()), function.next(states.size()))),
                OfflineFunction.generate(
                        PACKAGE,
                        "Plus",
                        function -> states.canonical(
                                states.plus(function.next(states.size()), function.next(states.errorSize())))));
    }

    public List<JavaSource> sources() {
        return List.of(prepare, density, condition, draw, minus, plus);
    }

    /** A smoother takes the density of many states at each point, and so needs the step itself only once. */
    private static Split split(Model model, BackwardKernel kernel, OfflineFunction function) {
        Graph graph = function.tape().graph();
        List<Expr> next = IntStream.range(0, Variable.size(model.stateVariables()))
                .mapToObj(i -> graph.symbol("next"))
                .toList();
        BackwardKernel.Given given = kernel.given(
                function.bindings(model), function.next(kernel.shape().width()), next);
        Set<Expr> varying = Nodes.dependingOn(next, List.of(given.log()));
        Predicate<Expr> isShared = node -> !varying.contains(node) && !node.op().isCondition() && !node.isConstant();
        return new Split(
                given,
                next,
                Nodes.under(List.of(given.log()), isShared).stream()
                        .filter(isShared)
                        .toList());
    }

    private static List<Expr> density(Split split, OfflineFunction function) {
        Tape tape = function.tape();
        List<Expr> prepared = function.next(1 + split.shared().size());
        Map<Expr, Expr> loads = new HashMap<>();
        IntStream.range(1, prepared.size())
                .forEach(i -> loads.put(split.shared().get(i - 1), prepared.get(i)));
        IntStream.range(0, split.next().size())
                .forEach(i -> loads.put(split.next().get(i), tape.load(FunctionWriter.RESULTS.at(1 + i))));
        return tape.graph().substitute(List.of(split.given().log()), loads);
    }
}
