package sigmaforge.modeldsl.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import sigmaforge.modeldsl.check.Symbols.Role;
import sigmaforge.modeldsl.diagnostics.Limit;
import sigmaforge.modeldsl.diagnostics.Location;
import sigmaforge.modeldsl.diagnostics.Rejection;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.model.Spread;
import sigmaforge.modeldsl.model.Type;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.modeldsl.syntax.Expression.Name;
import sigmaforge.modeldsl.syntax.ModelStatement.SpreadClause;
import sigmaforge.modeldsl.units.Dimension;
import sigmaforge.modeldsl.units.SiUnit;
import sigmaforge.modeldsl.values.Value;

/** Turns {@code sd}, {@code var}, {@code cov} and {@code psd} into covariances. */
record Spreads(Context context, Expressions expressions) {
    /** Where a spread stands. */
    enum Site {
        PRIOR,
        STEP,
        /** At the end of a der line. */
        RATE,
        /** On a noise line of a flow. */
        WHITE,
        SENSOR,
        /** As an argument of a distribution, which alone may depend on the state. */
        DISTRIBUTION
    }

    /** The covariance of the errors of these variables, taken together. */
    Spread of(SpreadClause clause, Scope scope, List<Variable> variables, Site site) {
        String word =
                clause.word().text().equals("scale") ? "sd" : clause.word().text();
        Location at = clause.value().at();
        requireInPlace(clause.word(), site);
        int size = Variable.errorSize(variables);
        if (size > Limit.SIZE.value()) {
            throw new Rejection(Limit.SIZE.exceeded(clause.word().at(), ""));
        }

        context.spend(size + 0.1 * size * size, at);
        List<Expected> units = new ArrayList<>();
        variables.forEach(v -> units.addAll(Collections.nCopies(v.type().errorSize(), Expected.of(v))));
        SiUnit time = timeInUnit(word, site);
        Dimension wanted =
                units.get(0).dimension().power(word.equals("sd") ? 1 : 2).times(time.dimension());
        Value value = expressions.value(clause.value(), scope, wanted).requireNumbers(at);
        String what = "the " + clause.word().text() + " of "
                + (variables.size() == 1 ? "'" + variables.get(0).name() + "'" : "the prior");
        Expected.Place place = new Expected.Place(context, at, what, Expected.Clause.SPREAD);
        requireDependencies(value.exprs(), site, place);
        Spread spread = isFull(word, value, size, variables.get(0).type(), place)
                ? full(time, value, units, place)
                : independent(word, time, value, units, place);
        if (!word.equals("psd") || inFlow(site)) {
            return spread;
        }
        Expr dt = expressions.dt(at, scope);
        return spread.times(site == Site.STEP ? dt : dt.reciprocal());
    }

    private void requireDependencies(List<Expr> values, Site site, Expected.Place place) {
        Set<Role> allowed = Set.of(Role.PARAM, Role.INPUT, Role.TIME);
        String help = "declare 'noise w " + (inFlow(site) ? "psd" : "sd")
                + " 1' in this block, and add w times this to the value";
        if (site == Site.PRIOR) {
            allowed = Set.of(Role.PARAM);
            help = "use numbers, consts and params only";
        } else if (site == Site.DISTRIBUTION) {
            allowed = Set.of(Role.PARAM, Role.INPUT, Role.TIME, Role.STATE);
            help = "";
        }
        context.symbols().require(values, allowed, place.at(), place.what(), help);
    }

    private static void requireInPlace(Name word, Site site) {
        boolean density = word.text().equals("psd");
        if (density && site == Site.PRIOR) {
            throw new Rejection(
                    word.at(), "psd is for white noise", "give the spread of the prior with sd, var or cov");
        }
        if (!density && inFlow(site)) {
            throw new Rejection(
                    word.at(),
                    "noise in a flow is white, and has a psd",
                    "noise of sd s that holds for T seconds has about: psd s^2 * T");
        }
    }

    private static boolean inFlow(Site site) {
        return site == Site.RATE || site == Site.WHITE;
    }

    /** A density is the growth of a variance in a second or, for white noise itself, a variance times a second. */
    private static SiUnit timeInUnit(String word, Site site) {
        if (!word.equals("psd")) {
            return SiUnit.ONE;
        }
        return site == Site.STEP || site == Site.RATE ? SiUnit.ONE.over(SiUnit.SECOND) : SiUnit.SECOND;
    }

    /** The covariance of independent parts. */
    Spread joined(List<Spread> parts) {
        int size = parts.stream().mapToInt(part -> part.covariance().size()).sum();
        List<List<Expr>> rows = new ArrayList<>();
        for (Spread part : parts) {
            int offset = rows.size();
            part.covariance().forEach(row -> rows.add(padded(row, offset, size)));
        }
        return new Spread(
                List.copyOf(rows),
                parts.stream().flatMap(part -> part.magnitudes().stream()).toList());
    }

    /** Whether the value is a whole covariance matrix, and not one number for each component. */
    private static boolean isFull(String word, Value value, int size, Type type, Expected.Place place) {
        boolean square = value.hasShape(Type.matrix(size, size));
        boolean each = value.parts().size() == size && (value.isFlat() || value.hasShape(type));
        if (value.isScalar() || (each && !word.equals("cov"))) {
            return false;
        }
        if (square && (word.equals("cov") || word.equals("psd"))) {
            return true;
        }
        String wanted = Value.describe(word.equals("cov") ? Type.matrix(size, size) : Type.vector(size));
        String help =
                type.kind() == Type.Kind.QUATERNION ? "a quaternion's spread is that of its 3-component error" : "";
        throw new Rejection(
                place.at(),
                place.what() + " must be a scalar" + (size > 1 ? " or " + wanted : "") + ", but this is "
                        + value.describe(),
                square ? "give a matrix with cov" : each ? "give a variance for each component with var" : help);
    }

    private Spread independent(String word, SiUnit time, Value value, List<Expected> units, Expected.Place place) {
        List<Expr> magnitudes = new ArrayList<>();
        List<List<Expr>> rows = new ArrayList<>();
        for (int i = 0; i < units.size(); i++) {
            Expected unit = units.get(i);
            Expr magnitude = word.equals("sd")
                    ? unit.fit(value.broadcast(i), place)
                    : unit.fitProduct(unit, time, value.broadcast(i), place);
            Expr variance = word.equals("sd") ? magnitude.squared() : magnitude;
            if (Double.isInfinite(variance.value())) {
                throw new Rejection(place.at(), place.what() + " is too large", "its variance must be a finite number");
            }
            magnitudes.add(magnitude);
            rows.add(padded(List.of(variance), i, units.size()));
        }
        return new Spread(List.copyOf(rows), checked(magnitudes, place));
    }

    private Spread full(SiUnit time, Value value, List<Expected> units, Expected.Place place) {
        int size = units.size();
        context.spend(size * size * (1 + size / 1000.0), place.at());
        List<Expr> entries = new ArrayList<>();
        for (int i = 0; i < size * size; i++) {
            entries.add(units.get(i / size)
                    .fitProduct(units.get(i % size), time, value.parts().get(i), place));
        }
        List<List<Expr>> rows = new ArrayList<>();
        List<Expr> diagonal = new ArrayList<>();
        for (int i = 0; i < size; i++) {
            List<Expr> row = new ArrayList<>();
            for (int j = 0; j < size; j++) {
                row.add(entries.get(Math.max(i, j) * size + Math.min(i, j)));
            }
            rows.add(List.copyOf(row));
            diagonal.add(row.get(i));
        }
        List<Expr> magnitudes = checked(diagonal, place);
        Optional<double[]> initial = context.symbols().initially(entries, place.at());
        // Entries that are equal at arbitrary values of their symbols are taken to be equal everywhere.
        double[] sample = initial.orElseGet(() -> context.symbols().evaluate(entries, place.at(), Spreads::arbitrary));
        Covariances.requireSymmetric(sample, size, place);
        initial.ifPresent(matrix -> Covariances.requireSemiDefinite(matrix, size, place));
        return new Spread(List.copyOf(rows), magnitudes);
    }

    /** Checks the magnitudes that are known at the start, and returns those that can change. */
    private List<Expr> checked(List<Expr> magnitudes, Expected.Place place) {
        List<Expr> varying =
                magnitudes.stream().filter(m -> !m.isConstant()).distinct().toList();
        List<Expr> constant = magnitudes.stream().filter(Expr::isConstant).toList();
        for (List<Expr> group : List.of(constant, varying)) {
            double[] values = context.symbols().initially(group, place.at()).orElse(new double[0]);
            if (!Arrays.stream(values).allMatch(Double::isFinite)) {
                throw Symbols.notFinite(place.at(), place.what());
            }
            if (Arrays.stream(values).anyMatch(v -> v < 0)) {
                throw new Rejection(place.at(), place.what() + " is negative", "a spread is zero or more");
            }
        }
        return varying;
    }

    /** Gives Q[0,1] and Q[1,0] the same value, so that a matrix that is set at run time counts as symmetric. */
    private static double arbitrary(Expr symbol) {
        return 0.5 + 1.0 / (3 + symbol.name().chars().sum() % 101);
    }

    private List<Expr> padded(List<Expr> entries, int offset, int size) {
        List<Expr> row =
                new ArrayList<>(Collections.nCopies(size, context.graph().zero()));
        for (int i = 0; i < entries.size(); i++) {
            row.set(offset + i, entries.get(i));
        }
        return List.copyOf(row);
    }
}
