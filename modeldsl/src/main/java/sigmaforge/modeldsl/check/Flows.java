package sigmaforge.modeldsl.check;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.IntStream;
import sigmaforge.modeldsl.check.Targets.Use;
import sigmaforge.modeldsl.diagnostics.Rejection;
import sigmaforge.modeldsl.graph.Derivatives;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.graph.Nodes;
import sigmaforge.modeldsl.model.Block;
import sigmaforge.modeldsl.model.Block.Equation;
import sigmaforge.modeldsl.model.Flow;
import sigmaforge.modeldsl.model.Noise;
import sigmaforge.modeldsl.model.Step;
import sigmaforge.modeldsl.model.Type;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.modeldsl.syntax.Expression;
import sigmaforge.modeldsl.syntax.ModelStatement;
import sigmaforge.modeldsl.syntax.ModelStatement.Declaration;
import sigmaforge.modeldsl.values.Value;

/** Makes a flow of its der lines: separates drift from diffusion, and finds whether it is linear. */
record Flows(Targets targets, Scope file, ModelStatement.StepBlock block, Expr time, Expr dt) {
    private static final double DEFAULT_SUBSTEP = 0.01;

    /** The value of a der line: the state's unit a second or, for a quaternion, its rate about the body's axes. */
    static List<Expr> rate(Targets targets, Declaration line, Scope scope, Variable state) {
        Expression given = Declarations.requireValue(line);
        if (line.type().isPresent() || line.unit().isPresent()) {
            throw new Rejection(
                    line.name().at(),
                    "a der line takes its type and unit from the state",
                    "write: der " + state.name() + " = …, with all components, and a number's unit after the number");
        }
        Expected unit = Expected.of(state).perSecond();
        Value value = targets.expressions().value(given, scope, unit.dimension());
        if (state.type().kind() == Type.Kind.QUATERNION && value.parts().size() == 4) {
            throw new Rejection(
                    given.at(),
                    "the der of a quaternion is its rate about the body's axes, a vector(3)",
                    "for the equation q * [0, w] / 2, write: der " + state.name() + " = w");
        }
        return targets.fit(
                value, given.at(), rateOf(state).type(), unit, "the der of '" + state.name() + "'", Use.EQUATION);
    }

    /** The dynamics, from the block whose equations give each state its rate. */
    Step step(Block rates) {
        Graph graph = time.graph();
        List<Expr> states = Variable.symbols(rates.targets());
        List<Noise> added = rates.equations().stream()
                .flatMap(equation -> equation.added().stream())
                .toList();
        List<Noise> lines =
                rates.noises().stream().filter(noise -> !added.contains(noise)).toList();
        List<Expr> white = Variable.symbols(lines.stream().map(Noise::variable).toList());
        List<Expr> written = rates.values();
        List<Expr> densities = rates.noises().stream()
                .flatMap(noise -> noise.spread().covariance().stream())
                .flatMap(List::stream)
                .toList();
        targets.context().spend(0.1 * (1 + white.size()) * Nodes.under(written).size(), block.at());
        if (dependOn(written, List.of(dt)) || dependOn(densities, List.of(dt))) {
            throw new Rejection(block.at(), "a flow has no dt", "a der line gives the rate itself, as in: der x = v");
        }
        if (!areAffine(written, white)) {
            throw new Rejection(
                    block.at(),
                    "white noise can only be added to a rate, times a gain",
                    "make the noise a state with a der line of its own, or write the dynamics as a step");
        }

        List<Expr> drift = graph.substitute(written, white, Collections.nCopies(white.size(), graph.zero()));
        List<List<Expr>> gains =
                white.stream().map(noise -> Derivatives.of(written, noise)).toList();
        List<Expr> diffusion = IntStream.range(0, written.size())
                .mapToObj(i -> graph.dot(gains.stream().map(gain -> gain.get(i)).toList(), white))
                .toList();
        boolean linear = areAffine(drift, states)
                && !dependOn(diffusion, states)
                && !dependOn(written, List.of(time))
                && !dependOn(densities, List.of(time))
                && states.size() == written.size();
        ModelStatement.FlowClause clause = block.flow().orElseThrow();
        double substep = clause.substep()
                .map(given -> targets.seconds(given, file, "the substep"))
                .orElse(DEFAULT_SUBSTEP);
        Flow flow = new Flow(
                ofRates(rates, drift, List.of()),
                ofRates(rates, diffusion, rates.noises()),
                linear,
                substep,
                clause.longest().map(given -> substeps(given, substep)).orElse(Flow.MAX_SUBSTEPS));
        return new Step(block.comment(), OptionalDouble.empty(), eulerMaruyama(rates, lines), Optional.of(flow));
    }

    private int substeps(Expression longest, double substep) {
        double count = Math.ceil(targets.seconds(longest, file, "the longest interval") / substep * (1 - 1e-9));
        if (count > Flow.MAX_SUBSTEPS) {
            throw new Rejection(
                    longest.at(),
                    "this is past the limit of 1,000,000 substeps in one prediction",
                    "lengthen the substep");
        }
        return (int) Math.max(1, count);
    }

    private static Block ofRates(Block rates, List<Expr> values, List<Noise> noises) {
        List<Equation> equations = new ArrayList<>();
        int first = 0;
        for (Equation equation : rates.equations()) {
            int end = first + equation.value().size();
            equations.add(new Equation(
                    equation.at(),
                    rateOf(equation.target()),
                    List.copyOf(values.subList(first, end)),
                    equation.added().filter(noises::contains)));
            first = end;
        }
        return new Block(rates.at(), noises, List.copyOf(equations), rates.using());
    }

    /** White noise is held for the step at its average, whose variance is the density over dt. */
    private Block eulerMaruyama(Block rates, List<Noise> lines) {
        Map<Noise, Noise> held = new LinkedHashMap<>();
        rates.noises()
                .forEach(noise -> held.put(
                        noise,
                        new Noise(
                                noise.variable(), noise.spread().times(lines.contains(noise) ? dt.reciprocal() : dt))));
        List<Equation> equations = rates.equations().stream()
                .map(rate -> new Equation(
                        rate.at(),
                        rate.target(),
                        Flow.euler(List.of(rate.target()), rate.target().symbols(), dt, rate.value()),
                        rate.added().map(held::get)))
                .toList();
        return new Block(rates.at(), List.copyOf(held.values()), equations, rates.using());
    }

    private static Variable rateOf(Variable state) {
        Type type =
                switch (state.type().kind()) {
                    case ANGLE -> Type.SCALAR;
                    case QUATERNION -> Type.vector(3);
                    case SCALAR, VECTOR, MATRIX -> state.type();
                };
        return new Variable(state.name(), type, state.unit(), "", state.at(), List.of());
    }

    private static boolean dependOn(List<Expr> values, List<Expr> symbols) {
        return !Nodes.dependingOn(symbols, values).isEmpty();
    }

    static boolean areAffine(List<Expr> values, List<Expr> symbols) {
        Set<Expr> varying = Nodes.dependingOn(symbols, values);
        return varying.stream().allMatch(node -> switch (node.op()) {
            case SYMBOL, ADD, SUBTRACT, NEGATE -> true;
            case MULTIPLY -> !varying.containsAll(node.operands());
            case DIVIDE -> !varying.contains(node.operand(1));
            case SELECT -> !varying.contains(node.operand(0));
            default -> false;
        });
    }
}
