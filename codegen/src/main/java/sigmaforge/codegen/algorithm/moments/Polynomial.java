package sigmaforge.codegen.algorithm.moments;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algorithm.function.RandomFunction;
import sigmaforge.modeldsl.graph.Derivatives;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;

/** A polynomial whose coefficients are expressions. A monomial is the rising list of its variables, with repeats. */
final class Polynomial {
    private final Graph graph;
    private final Map<List<Integer>, Expr> terms = new LinkedHashMap<>();

    private Polynomial(Graph graph) {
        this.graph = graph;
    }

    /** The Taylor polynomial of each expression, where the variables are 0. */
    static List<Polynomial> taylor(RandomFunction function, List<Expr> expressions, List<Expr> variables, int order) {
        List<Polynomial> series = Stream.generate(
                        () -> new Polynomial(function.tape().graph()))
                .limit(expressions.size())
                .toList();
        record Derivative(List<Integer> monomial, List<Expr> values) {}
        Deque<Derivative> pending = new ArrayDeque<>(List.of(new Derivative(List.of(), expressions)));
        while (!pending.isEmpty()) {
            Derivative derivative = pending.remove();
            List<Integer> monomial = derivative.monomial();
            List<Expr> atCentre = function.atCentre(derivative.values());
            for (int i = 0; i < series.size(); i++) {
                series.get(i).add(monomial, atCentre.get(i).times(1 / factorial(monomial)));
            }
            if (monomial.size() < order && !derivative.values().stream().allMatch(Expr::isZero)) {
                for (int v = monomial.isEmpty() ? 0 : monomial.get(monomial.size() - 1); v < variables.size(); v++) {
                    pending.add(
                            new Derivative(times(monomial, v), Derivatives.of(derivative.values(), variables.get(v))));
                }
            }
        }
        return series;
    }

    /** The product of the factorials of the monomial's powers. */
    static double factorial(List<Integer> monomial) {
        double product = 1;
        for (int i = 0; i < monomial.size(); i++) {
            product *= i - monomial.indexOf(monomial.get(i)) + 1;
        }
        return product;
    }

    Set<List<Integer>> monomials() {
        return terms.keySet();
    }

    Expr coefficient(List<Integer> monomial) {
        return terms.getOrDefault(monomial, graph.zero());
    }

    /** The terms of this degree and above. */
    Polynomial from(int degree) {
        Polynomial part = new Polynomial(graph);
        terms.forEach((monomial, value) -> part.add(monomial, monomial.size() < degree ? graph.zero() : value));
        return part;
    }

    /** E p(x + ε) for ε ~ N(0, P). By Isserlis' theorem, pairs of factors are replaced by their covariance in every way. */
    Polynomial smoothed(Matrix covariance) {
        Polynomial sum = new Polynomial(graph);
        Polynomial term = this;
        for (int pairs = 1; !term.terms.isEmpty(); pairs++) {
            term.terms.forEach(sum::add);
            term = term.contracted(covariance, 1.0 / pairs);
        }
        return sum;
    }

    private Polynomial contracted(Matrix covariance, double scale) {
        Polynomial result = new Polynomial(graph);
        terms.forEach((monomial, value) -> {
            List<Integer> variables = monomial.stream().distinct().toList();
            for (int i : variables) {
                for (int j : variables.subList(0, variables.indexOf(i) + 1)) {
                    int power = Collections.frequency(monomial, i);
                    int ways = i == j ? power * (power - 1) / 2 : power * Collections.frequency(monomial, j);
                    List<Integer> rest = new ArrayList<>(monomial);
                    if (rest.remove(Integer.valueOf(i)) && rest.remove(Integer.valueOf(j))) {
                        result.add(rest, value.times(covariance.get(i, j)).times(ways * scale));
                    }
                }
            }
        });
        return result;
    }

    /** p(L z) as a polynomial in z, by Horner's scheme. */
    Polynomial through(Matrix factor) {
        Polynomial result = new Polynomial(graph);
        Map<Integer, Polynomial> byLastVariable = new TreeMap<>();
        terms.forEach((monomial, value) -> {
            int last = monomial.size() - 1;
            if (monomial.isEmpty()) {
                result.add(monomial, value);
            } else {
                byLastVariable
                        .computeIfAbsent(monomial.get(last), unused -> new Polynomial(graph))
                        .add(monomial.subList(0, last), value);
            }
        });
        byLastVariable.forEach((variable, cofactor) -> cofactor.through(factor)
                .terms
                .forEach((monomial, value) -> {
                    for (int z = 0; z <= variable; z++) {
                        result.add(times(monomial, z), value.times(factor.get(variable, z)));
                    }
                }));
        return result;
    }

    private void add(List<Integer> monomial, Expr value) {
        if (!value.isZero()) {
            terms.merge(monomial, value, Expr::plus);
        }
    }

    private static List<Integer> times(List<Integer> monomial, int variable) {
        return Stream.concat(monomial.stream(), Stream.of(variable)).sorted().toList();
    }
}
