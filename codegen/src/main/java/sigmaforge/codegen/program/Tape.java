package sigmaforge.codegen.program;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.runtime.Protection;
import sigmaforge.runtime.Status;
import sigmaforge.runtime.filter.Recursion;

/** Records a routine while an algorithm runs on symbols. */
public final class Tape {
    /** What a routine is tuned for, which sets where straight-line code gives way to loops. */
    public enum Goal {
        SPEED(3000),
        /** For speed in the common case alone. A second routine covers what it {@linkplain Tape#assumes assumes} away. */
        COMMON_CASE(3000),
        /** For routines that seldom run. */
        SIZE(200);

        private final int straightLineLimit;

        Goal(int straightLineLimit) {
            this.straightLineLimit = straightLineLimit;
        }
    }

    /** The most nodes in the graph of one routine. */
    public static final int MAX_NODES = 1_500_000;

    private final Graph graph = new Graph(MAX_NODES);
    private final Goal goal;
    private final List<Statement> statements = new ArrayList<>();
    private final Map<Slot, Expr> loads = new HashMap<>();
    private final Map<Expr, Slot> slots = new HashMap<>();
    private final Map<Expr, String> names = new HashMap<>();
    private final Map<ConstantTable, Integer> workArrays = new HashMap<>();

    private final Map<Protection, Expr> protections = new EnumMap<>(Protection.class);

    /** Takes the checks while algebra is {@link #writtenOut}. */
    private Optional<Consumer<Statement.Require>> pointChecks = Optional.empty();

    public Tape(Goal goal) {
        this.goal = goal;
    }

    public Graph graph() {
        return graph;
    }

    /** The most multiplications that one matrix operation may take as straight-line code. */
    public int straightLineLimit() {
        return pointChecks.isPresent() ? Integer.MAX_VALUE : goal.straightLineLimit;
    }

    /** Runs algebra whose results go into the body of a loop: all as straight-line code, and with its checks held back. */
    public <T> T writtenOut(Supplier<T> algebra, Consumer<Statement.Require> checks) {
        pointChecks = Optional.of(checks);
        T result = algebra.get();
        pointChecks = Optional.empty();
        return result;
    }

    public Expr load(Slot slot) {
        return loads.computeIfAbsent(slot, unused -> {
            Expr symbol = graph.symbol("load");
            slots.put(symbol, slot);
            return symbol;
        });
    }

    /** Names a value in the generated source, unless it has a name already. */
    public Expr name(String name, Expr value) {
        names.putIfAbsent(value, name);
        return value;
    }

    /** Names a vector's components by their index, and a scalar by the name alone. */
    public List<Expr> name(String name, List<Expr> values) {
        for (int i = 0; i < values.size(); i++) {
            name(values.size() == 1 ? name : name + i, values.get(i));
        }
        return values;
    }

    /** A work array of this size that is new to this routine. */
    public Buffer work(int size) {
        return work(ConstantTable.unknown(size));
    }

    /** One with some constant entries. */
    public Buffer work(ConstantTable template) {
        return new Buffer.Work(template, workArrays.merge(template, 1, Integer::sum));
    }

    public void store(Slot slot, Expr value) {
        add(new Statement.Store(slot, value));
    }

    public void store(Region region, List<Expr> values) {
        region.stores(values).forEach(this::add);
    }

    public void store(Buffer buffer, int offset, List<Expr> values) {
        store(buffer.from(offset), values);
    }

    public void require(Expr condition, Status otherwise) {
        add(new Statement.Require(condition, otherwise));
    }

    /** Whether the routine may take this condition for granted, because it hands every other case to the general routine. */
    public boolean assumes(Expr commonCase) {
        if (goal == Goal.COMMON_CASE) {
            require(commonCase, Recursion.NOT_COMMON);
        }
        return goal == Goal.COMMON_CASE || commonCase.is(1);
    }

    /** Notes that a protection acts under this condition. It is counted only if the routine stores its result. */
    public void count(Protection protection, Expr acts) {
        if (!acts.isZero() && pointChecks.isEmpty()) {
            protections.merge(protection, acts, Expr::or);
        }
    }

    /** The stores that count the protections which were noted since the last call. */
    @SuppressWarnings("EnumOrdinal") // Protection promises to keep its order.
    public List<Statement.Store> takeCounts() {
        List<Statement.Store> stores = new ArrayList<>();
        protections.forEach((protection, acts) -> {
            Slot slot = Memory.PROTECTIONS.at(protection.ordinal());
            stores.add(new Statement.Store(slot, acts.select(load(slot).plus(1), load(slot))));
        });
        protections.clear();
        return stores;
    }

    /** Ends a step of the algorithm. Generated methods take their names and comments from these. */
    public void stage(String name, String description, List<Expr> results) {
        add(new Statement.Stage(name, description, results));
    }

    public void add(Statement statement) {
        if (pointChecks.isPresent() && statement instanceof Statement.Require check) {
            pointChecks.get().accept(check);
        } else if (pointChecks.isEmpty() || !(statement instanceof Statement.Stage)) {
            statements.add(statement);
        }
    }

    public Routine routine() {
        return new Routine(List.copyOf(statements), slots, names);
    }
}
