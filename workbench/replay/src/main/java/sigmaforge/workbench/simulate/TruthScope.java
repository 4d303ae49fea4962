package sigmaforge.workbench.simulate;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sigmaforge.codegen.FunctionGenerator;
import sigmaforge.modeldsl.graph.Derivatives;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.model.Block;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Noise;
import sigmaforge.modeldsl.model.Scenario;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.workbench.rows.RowLayout;

/**
 * The model's expressions in a graph of their own, with the truth's params folded in. Every function of the truth takes
 * one array: a row's values in SI, then t and dt, then whatever else it needs.
 */
public final class TruthScope {
    private static final int MAX_NODES = 2_000_000;

    private final Graph graph = new Graph(MAX_NODES);
    private final RowLayout layout;
    private final List<Expr> arguments = new ArrayList<>();
    private final Map<Expr, Expr> meanings = new HashMap<>();

    public TruthScope(RowLayout layout, Scenario scenario) {
        this.layout = layout;
        Model model = layout.model();
        for (RowLayout.Slot slot : layout.slots()) {
            Expr symbol = graph.symbol(slot.variable().name());
            arguments.add(symbol);
            if (slot.role() != RowLayout.Role.CHANNEL) {
                meanings.put(slot.variable().symbols().get(slot.component()), symbol);
            }
        }
        for (Expr clock : List.of(model.time(), model.dt())) {
            Expr symbol = graph.symbol(clock.name());
            arguments.add(symbol);
            if (!clock.isConstant()) {
                meanings.put(clock, symbol);
            }
        }
        // The truth takes whole steps, and its inputs never go stale.
        for (Model.Input hidden : model.allInputs()
                .subList(model.inputs().size(), model.allInputs().size())) {
            meanings.put(
                    hidden.variable().symbols().get(0),
                    graph.constant(hidden.initial().get(0)));
        }
        for (Model.Param param : model.params()) {
            for (int i = 0; i < param.initial().size(); i++) {
                Expr symbol = param.variable().symbols().get(i);
                meanings.put(
                        symbol,
                        graph.constant(scenario.params()
                                .getOrDefault(symbol, param.initial().get(i))));
            }
        }
    }

    static int timeIndex(RowLayout layout) {
        return layout.size();
    }

    static int dtIndex(RowLayout layout) {
        return layout.size() + 1;
    }

    static int extraIndex(RowLayout layout) {
        return layout.size() + 2;
    }

    public Graph graph() {
        return graph;
    }

    /** The symbols of the true states. */
    public List<Expr> states() {
        return List.copyOf(arguments.subList(layout.truthStart(), layout.size()));
    }

    Expr time() {
        return arguments.get(timeIndex(layout));
    }

    /** So many new symbols of this graph. */
    public List<Expr> symbols(String name, int count) {
        return Stream.generate(() -> graph.symbol(name)).limit(count).toList();
    }

    /** A new symbol for each of the variable's, which is also entered as its value. */
    public List<Expr> standIns(String name, Variable variable, Map<Expr, Expr> values) {
        List<Expr> standIns = symbols(name, variable.symbols().size());
        assign(values, variable.symbols(), standIns);
        return standIns;
    }

    public static void assign(Map<Expr, Expr> map, List<Expr> keys, List<Expr> values) {
        for (int i = 0; i < keys.size(); i++) {
            map.put(keys.get(i), values.get(i));
        }
    }

    /** The model's expressions in this graph. */
    public List<Expr> adopt(List<Expr> expressions) {
        return graph.substitute(expressions, meanings);
    }

    /** The same, with values for more of the model's symbols, such as those of noise. */
    public List<Expr> adopt(List<Expr> expressions, Map<Expr, Expr> values) {
        Map<Expr, Expr> all = new HashMap<>(meanings);
        all.putAll(values);
        return graph.substitute(expressions, all);
    }

    /** G Q Gᵀ by rows, where G is the error's derivative in these symbols of the block's noises. */
    public List<Expr> noiseCovariance(Block block, List<Expr> error, List<Expr> noises) {
        List<List<Expr>> gain =
                noises.stream().map(noise -> Derivatives.of(error, noise)).toList();
        List<List<Expr>> weighted = new ArrayList<>();
        for (Noise noise : block.noises()) {
            List<List<Expr>> own = gain.subList(
                    weighted.size(),
                    weighted.size() + noise.variable().symbols().size());
            for (List<Expr> row : noise.spread().covariance()) {
                List<Expr> weights = adopt(row);
                weighted.add(IntStream.range(0, error.size())
                        .mapToObj(i -> graph.dot(weights, across(own, i)))
                        .toList());
            }
        }
        List<Expr> entries = new ArrayList<>();
        for (int i = 0; i < error.size(); i++) {
            for (int j = 0; j < error.size(); j++) {
                entries.add(graph.dot(across(gain, Math.max(i, j)), across(weighted, Math.min(i, j))));
            }
        }
        return entries;
    }

    private static List<Expr> across(List<List<Expr>> columns, int row) {
        return columns.stream().map(column -> column.get(row)).toList();
    }

    /** A function of the common arguments, and of these symbols after them. */
    public Formula function(String name, List<Expr> extras, List<Expr> results) {
        List<Expr> all = new ArrayList<>(arguments);
        all.addAll(extras);
        return new Formula(FunctionGenerator.generate("truth", name, all, results), extras.size(), results.size());
    }
}
