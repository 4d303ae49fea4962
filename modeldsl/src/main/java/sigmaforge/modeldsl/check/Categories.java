package sigmaforge.modeldsl.check;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import sigmaforge.modeldsl.diagnostics.Findings;
import sigmaforge.modeldsl.diagnostics.Location;
import sigmaforge.modeldsl.diagnostics.Rejection;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.model.Block;
import sigmaforge.modeldsl.model.Distribution;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Noise;
import sigmaforge.modeldsl.model.Spread;
import sigmaforge.modeldsl.model.Step;
import sigmaforge.modeldsl.model.Type;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.modeldsl.syntax.Expression;
import sigmaforge.modeldsl.values.Value;

/** The categorical distribution, and the discrete states that have it, which are one-hot vectors. */
record Categories(Targets targets, Scope scope, Variable target) {
    private static final double ROUNDING = 1e-9;

    /** From probabilities, or from the row of a table that a discrete state picks. */
    Distribution of(Expression p, Optional<Expression> given) {
        Value table = targets.expressions().value(p, scope);
        List<Expr> entries = pure(table, p.at(), "the probabilities");
        if (given.isEmpty()) {
            if (!table.isFlat()) {
                throw new Rejection(
                        p.at(),
                        "this is a table of probabilities",
                        "say which state picks its row, as in: categorical(T, given=mode)");
            }
            return choice(row(entries, p.at(), "the probabilities"), p.at());
        }
        Location at = given.get().at();
        List<Expr> picker = pure(targets.expressions().value(given.get(), scope), at, "what picks the row");
        if (picker.size() != table.type().rows()) {
            throw new Rejection(
                    at,
                    "this has " + picker.size() + " values, but the table has "
                            + table.type().rows() + " rows",
                    "the table has a row for each value of a discrete state");
        }
        int size = table.type().columns();
        List<List<Expr>> rows = IntStream.range(0, picker.size())
                .mapToObj(i -> row(entries.subList(i * size, (i + 1) * size), p.at(), "the probabilities in row " + i))
                .toList();
        IntFunction<List<Expr>> column =
                j -> rows.stream().map(row -> row.get(j)).toList();
        return choice(
                IntStream.range(0, size)
                        .mapToObj(column)
                        .map(values -> targets.graph().dot(picker, values))
                        .toList(),
                p.at());
    }

    private List<Expr> pure(Value value, Location at, String what) {
        Type type = Type.matrix(value.type().rows(), value.type().columns());
        return targets.fit(value, at, type, Expected.PURE, what, Targets.Use.ARGUMENT);
    }

    /** Normalises probabilities. Their initial values must already sum to 1, which catches a transposed table. */
    private List<Expr> row(List<Expr> probabilities, Location at, String what) {
        targets.context().symbols().initially(probabilities, at).ifPresent(known -> {
            if (!Arrays.stream(known).allMatch(probability -> probability >= 0)) {
                throw new Rejection(at, "a probability is negative");
            }
            double sum = Arrays.stream(known).sum();
            if (Math.abs(sum - 1) > ROUNDING) {
                throw new Rejection(at, what + " sum to " + (float) sum + ", and not to 1", "");
            }
        });
        Expr total = targets.graph().sum(probabilities);
        return probabilities.stream()
                .map(probability -> probability.over(total))
                .toList();
    }

    /** A scalar takes the index of the outcome, and a vector has a 1 there. */
    private Distribution choice(List<Expr> probabilities, Location at) {
        Graph graph = targets.graph();
        int size = target.type().size();
        if (!target.type().equals(Type.SCALAR) && !target.type().equals(Type.vector(probabilities.size()))) {
            throw new Rejection(
                    at,
                    "there are " + probabilities.size() + " probabilities, but '" + target.name() + "' is "
                            + Value.describe(target.type()),
                    "declare it as a vector(" + probabilities.size() + ")");
        }
        if (target.unit().scale() != 1) {
            throw new Rejection(
                    at,
                    "categorical gives a pure number, but '" + target.name() + "' is in ["
                            + target.unit().text() + "]",
                    "leave out the unit");
        }
        Spread none = new Spread(Collections.nCopies(size, Collections.nCopies(size, graph.zero())), List.of());
        return new Distribution.Mixture(
                probabilities,
                IntStream.range(0, probabilities.size())
                        .<Distribution>mapToObj(k -> new Distribution.Normal(
                                IntStream.range(0, size)
                                        .mapToObj(i ->
                                                graph.constant(target.type().equals(Type.SCALAR) ? k : i == k ? 1 : 0))
                                        .toList(),
                                none))
                        .toList());
    }

    /** A discrete state must still be one-hot after the step. */
    static void checkStep(List<Model.State> states, Step step, Findings findings) {
        List<Variable> discrete = states.stream()
                .filter(Model.State::discrete)
                .map(Model.State::variable)
                .toList();
        for (Block.Equation next : step.block().equations()) {
            boolean stays = next.added().isEmpty()
                    ? discrete.stream().anyMatch(state -> state.symbols().equals(next.value()))
                    : next.added()
                            .flatMap(Noise::distribution)
                            .filter(Distribution::isChoice)
                            .isPresent();
            if (discrete.contains(next.target()) && !stays) {
                String name = next.target().name();
                findings.error(
                        step.block().at(),
                        "the next '" + name + "' must be categorical, or a copy of a discrete state",
                        "write: next " + name + " ~ categorical(T, given=" + name + ")");
            }
        }
    }
}
