package sigmaforge.modeldsl.check;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import sigmaforge.modeldsl.diagnostics.Location;
import sigmaforge.modeldsl.diagnostics.Rejection;
import sigmaforge.modeldsl.graph.Evaluator;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.graph.Nodes;
import sigmaforge.modeldsl.graph.Op;
import sigmaforge.modeldsl.model.Type;
import sigmaforge.modeldsl.model.Unit;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.modeldsl.syntax.Expression.Name;
import sigmaforge.modeldsl.values.Budget;

/** Makes a model's symbols, and knows which kinds of them an expression depends on. */
final class Symbols {
    /** What a symbol stands for. */
    enum Role {
        PARAM("the param '%s'"),
        INPUT("the input '%s'"),
        STATE("the state '%s'"),
        NOISE("the noise '%s'"),
        TIME("%s"),
        ERROR("%s"),
        READING("read(%s)"),
        STARTED("started(%s)");

        private final String wording;

        Role(String wording) {
            this.wording = wording;
        }

        @SuppressWarnings("EnumOrdinal") // The bits never leave this class.
        private int bit() {
            return 1 << ordinal();
        }
    }

    private static final int NOT_FINITE = 1 << Role.values().length;

    private final Graph graph;
    private final Budget budget;
    private final Map<Expr, Double> initialParams = new HashMap<>();
    private final Map<List<Expr>, Expr> staleFlags = new HashMap<>();

    /** For each node, a bit for each role that it depends on. Cached, so that all checks together walk the graph once. */
    private final Map<Expr, Integer> traits = new HashMap<>();

    Symbols(Graph graph, Budget budget) {
        this.graph = graph;
        this.budget = budget;
    }

    Expr symbol(String name, Role role) {
        Expr symbol = graph.symbol(name);
        traits.put(symbol, role.bit());
        return symbol;
    }

    Variable variable(Name name, Type type, Unit unit, String comment, Role role) {
        budget.spend(type.size(), name.at());
        Variable naming = new Variable(name.text(), type, unit, comment, name.at(), List.of());
        List<Expr> symbols = new ArrayList<>();
        for (int i = 0; i < type.size(); i++) {
            symbols.add(symbol(naming.componentName(i), role));
        }
        return new Variable(name.text(), type, unit, comment, name.at(), List.copyOf(symbols));
    }

    void addStaleFlag(Variable input) {
        staleFlags.put(input.symbols(), symbol("stale(" + input.name() + ")", Role.INPUT));
    }

    /** Empty unless these are the symbols of an input that can go stale. */
    Optional<Expr> staleFlag(List<Expr> input) {
        return Optional.ofNullable(staleFlags.get(input));
    }

    /** The symbols of one role under a value, by name. */
    Map<String, Expr> under(Expr value, Role role) {
        Map<String, Expr> found = new TreeMap<>();
        Nodes.under(List.of(value)).stream()
                .filter(node -> node.op() == Op.SYMBOL && known(node) == role.bit())
                .forEach(symbol -> found.put(symbol.name(), symbol));
        return found;
    }

    void setInitial(Expr param, double value) {
        initialParams.put(param, value);
    }

    /** The values with every param at its initial value; empty if they depend on anything else. */
    Optional<double[]> initially(List<Expr> values, Location at) {
        if ((traits(values) & ~Role.PARAM.bit()) != 0) {
            return Optional.empty();
        }
        return Optional.of(evaluate(values, at, symbol -> {
            Double initial = initialParams.get(symbol);
            if (initial == null) {
                throw Rejection.alreadyReported();
            }
            return initial;
        }));
    }

    double[] evaluate(List<Expr> values, Location at, ToDoubleFunction<Expr> symbols) {
        if (values.stream().allMatch(Expr::isConstant)) {
            return values.stream().mapToDouble(Expr::value).toArray();
        }
        budget.spend(3.0 * Nodes.under(values).size(), at);
        return Evaluator.evaluate(values, symbols);
    }

    /** Rejects values that depend on other than the allowed roles, or on a constant that is not finite. */
    void require(List<Expr> values, Set<Role> allowed, Location at, String what, String help) {
        int found = traits(values);
        for (Role role : Role.values()) {
            if ((found & role.bit()) != 0 && !allowed.contains(role)) {
                Expr symbol = firstSymbol(values, role);
                String culprit = role.wording.replace("%s", symbol.name());
                if (staleFlags.containsValue(symbol)) {
                    throw new Rejection(
                            at, what + " cannot depend on " + symbol.name(), "only the step and the sensors can");
                }
                boolean query = role == Role.READING || role == Role.STARTED;
                throw new Rejection(
                        at, what + " cannot depend on " + culprit, query ? "only a sensor's 'when' line can" : help);
            }
        }
        if ((found & NOT_FINITE) != 0) {
            throw notFinite(at, what);
        }
    }

    static Rejection notFinite(Location at, String what) {
        return new Rejection(
                at, what + " is not a finite number", "look for a division by zero, or a function outside its domain");
    }

    private Expr firstSymbol(List<Expr> values, Role role) {
        List<Expr> nodes = values;
        while (true) {
            Expr node = nodes.stream()
                    .filter(candidate -> (known(candidate) & role.bit()) != 0)
                    .findFirst()
                    .orElseThrow();
            if (node.op() == Op.SYMBOL) {
                return node;
            }
            nodes = node.operands();
        }
    }

    private int traits(List<Expr> values) {
        for (Expr node : Nodes.under(values, traits::containsKey)) {
            if (!traits.containsKey(node)) {
                traits.put(node, derive(node));
            }
        }
        return union(values);
    }

    private int derive(Expr node) {
        int below = union(node.operands());
        return switch (node.op()) {
            case CONSTANT -> Double.isFinite(node.value()) ? 0 : NOT_FINITE;
            case DIVIDE -> node.operand(1).isZero() ? below | NOT_FINITE : below;
            // The branch that holds it may never be taken.
            case SELECT -> below & ~NOT_FINITE;
            default -> below;
        };
    }

    private int union(List<Expr> nodes) {
        int union = 0;
        for (Expr node : nodes) {
            union |= known(node);
        }
        return union;
    }

    private int known(Expr node) {
        return Objects.requireNonNull(traits.get(node));
    }
}
