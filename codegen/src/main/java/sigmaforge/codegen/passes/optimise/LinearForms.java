package sigmaforge.codegen.passes.optimise;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Nodes;

/**
 * Expressions in which each long linear combination of the variables has become a variable of its own. The combinations
 * can then be taken once, of the factor's columns and as one matrix product, and not again at every point.
 *
 * @param variables that the expressions now depend on, old and new
 * @param forms what each of those stands for, in the old variables
 */
public record LinearForms(List<Expr> expressions, List<Expr> variables, List<Expr> forms) {
    /** A shorter combination costs less at the points than its own variable would. */
    private static final int MIN_TERMS = 3;

    public static LinearForms of(List<Expr> expressions, List<Expr> variables) {
        Set<Expr> varying = Nodes.dependingOn(variables, expressions);
        List<Expr> nodes = List.copyOf(varying);
        Map<Expr, AffineSplit> splits = new HashMap<>();
        List<AffineSplit> all = AffineSplit.of(nodes, variables);
        IntStream.range(0, nodes.size())
                .filter(i -> all.get(i).isAffine())
                .forEach(i -> splits.put(nodes.get(i), all.get(i)));
        long minTerms =
                Math.max(MIN_TERMS, variables.stream().filter(varying::contains).count() / 2);

        Map<Expr, Expr> symbols = new LinkedHashMap<>();
        variables.forEach(variable -> symbols.put(variable, variable));
        Map<Expr, Expr> replacements = new HashMap<>();
        for (Expr node : Nodes.under(expressions, splits::containsKey)) {
            AffineSplit split = splits.get(node);
            if (split != null && terms(split.linear(), variables) >= minTerms) {
                Expr symbol = symbols.computeIfAbsent(
                        split.linear(), form -> form.graph().symbol("form"));
                replacements.put(node, split.constant().plus(symbol));
            }
        }
        List<Expr> rewritten = replacements.isEmpty()
                ? expressions
                : expressions.get(0).graph().substitute(expressions, replacements);
        symbols.values().retainAll(Nodes.dependingOn(symbols.values(), rewritten));
        return new LinearForms(rewritten, List.copyOf(symbols.values()), List.copyOf(symbols.keySet()));
    }

    private static long terms(Expr form, List<Expr> variables) {
        Set<Expr> nodes = new HashSet<>(Nodes.under(List.of(form)));
        return variables.stream().filter(nodes::contains).count();
    }
}
