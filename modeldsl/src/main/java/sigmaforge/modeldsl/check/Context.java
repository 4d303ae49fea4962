package sigmaforge.modeldsl.check;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import sigmaforge.modeldsl.diagnostics.Findings;
import sigmaforge.modeldsl.diagnostics.Limit;
import sigmaforge.modeldsl.diagnostics.Location;
import sigmaforge.modeldsl.glossary.Notes;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.syntax.ModelStatement;
import sigmaforge.modeldsl.values.Arithmetic;
import sigmaforge.modeldsl.values.Budget;
import sigmaforge.modeldsl.values.Dimensions;

/** What all parts of one model's check share. */
record Context(Findings findings, Notes notes, Arithmetic arithmetic, Symbols symbols, List<Scope> scopes) {
    static Context create(Findings findings, Notes notes, Location start, boolean hasUnits) {
        Graph graph = new Graph(Limit.OPERATIONS.value());
        Budget budget = new Budget(findings, start);
        return new Context(
                findings,
                notes,
                new Arithmetic(graph, new Dimensions(hasUnits), budget),
                new Symbols(graph, budget),
                new ArrayList<>());
    }

    Graph graph() {
        return arithmetic.graph();
    }

    /** Counts work against the {@link Budget}. */
    void spend(double steps, Location at) {
        arithmetic.budget().spend(steps, at);
    }

    /** Reports an error, and lets the check go on. */
    void error(Location at, String message, String help) {
        findings.error(at, message, help);
    }

    /** The statement of a kind of which there may be only one. */
    <T extends ModelStatement> Optional<T> single(List<ModelStatement> statements, Class<T> kind, String what) {
        List<T> found = ModelStatement.select(statements, kind);
        found.stream()
                .skip(1)
                .forEach(again -> repeated(again.at(), what, found.get(0).at()));
        return found.stream().findFirst();
    }

    void repeated(Location again, String what, Location first) {
        findings.error(again, "there is already " + what + ", on line " + first.line(), "keep one of the two");
    }
}
