package sigmaforge.codegen.passes.optimise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import sigmaforge.codegen.program.OperationCount;
import sigmaforge.modeldsl.graph.Evaluator;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.graph.Nodes;
import sigmaforge.modeldsl.graph.Op;

/** The passes that rewrite a function keep its value, on random expressions of two variables and a parameter. */
class FunctionPassesTest {
    private final Graph graph = new Graph(100_000);
    private final Expr x = graph.symbol("x");
    private final Expr y = graph.symbol("y");
    private final Expr p = graph.symbol("p");
    private final List<Expr> variables = List.of(x, y);

    @Property(seed = "1", tries = 300)
    void thePartsOfASplitAddUpAndAreWhatTheySay(@ForAll long seed) {
        Expr whole = randomExpression(new Random(seed), 5);
        AffineSplit split = AffineSplit.of(List.of(whole), variables).get(0);

        double sum = at(split.constant(), 9, 9)
                + 0.3 * at(split.linear(), 1, 0)
                - 0.7 * at(split.linear(), 0, 1)
                + at(split.nonlinear(), 0.3, -0.7);
        assertThat(sum).isCloseTo(at(whole, 0.3, -0.7), within(1e-11));
    }

    @Test
    void aSumUnderACommonFactorIsSplit() {
        Expr output = x.plus(y.plus(x.times(y)).plus(1).times(p));
        assertThat(AffineSplit.of(List.of(output), variables))
                .containsExactly(
                        new AffineSplit(p, x.plus(y.times(p)), x.times(y).times(p)));
    }

    @Test
    void aStepFunctionIsNonlinearThoughItsDerivativeIsConstant() {
        List<Expr> steps = List.of(x.apply(Op.FLOOR), x.lessThan(0).select(y, y.plus(1)));
        assertThat(AffineSplit.of(steps, variables)).noneMatch(AffineSplit::isAffine);
    }

    @Property(seed = "2", tries = 300)
    void angleAdditionKeepsTheValue(@ForAll long seed) {
        Expr original = randomExpression(new Random(seed), 5);
        Expr rewritten = AngleAddition.apply(List.of(original), variables).get(0);
        assertThat(at(rewritten, 0.3, -0.7)).isCloseTo(at(original, 0.3, -0.7), within(1e-11));
    }

    @Test
    void afterAngleAdditionOppositePointsShareTheirSines() {
        Expr plus =
                AngleAddition.apply(List.of(p.plus(x).apply(Op.SIN)), variables).get(0);
        Expr minus = graph.substitute(List.of(plus), Map.of(x, x.negated())).get(0);
        assertThat(Nodes.dependingOn(variables, List.of(plus, minus)))
                .filteredOn(node -> OperationCount.isFunction(node.op()))
                .containsExactlyInAnyOrder(x.apply(Op.SIN), x.apply(Op.COS));
    }

    @Test
    void ofAProductOfAffineFactorsOnlyTheOffsetsAreNonlinear() {
        assertThat(AffineSplit.of(List.of(x.plus(p).times(y.plus(2))), variables))
                .containsExactly(new AffineSplit(p.times(2), p.times(y).plus(x.times(2)), x.times(y)));
    }

    @Property(seed = "3", tries = 500)
    void oppositePointsGiveTheSumAndTheDifference(@ForAll long seed, @ForAll boolean movesY) {
        Expr whole = AngleAddition.apply(List.of(randomExpression(new Random(seed), 5)), variables)
                .get(0);
        Expr deviation = whole.minus(graph.substitute(List.of(whole), Map.of(x, graph.zero(), y, graph.zero()))
                .get(0));
        List<Expr> both =
                OppositePoints.sumsAndDifferences(List.of(deviation), variables, List.of(x, movesY ? y : graph.zero()));

        double plus = at(deviation, 0.3, movesY ? -0.7 : 0);
        double minus = at(deviation, -0.3, movesY ? 0.7 : 0);
        assertThat(at(both.get(0), 0.3, -0.7)).isCloseTo(plus + minus, within(1e-11));
        assertThat(at(both.get(1), 0.3, -0.7)).isCloseTo(plus - minus, within(1e-11));
    }

    @Test
    void whatIsLinearAlongAnAxisHasNoSumAndWhatIsEvenHasNoDifference() {
        Expr linearInY = x.plus(p).apply(Op.EXP).times(y.plus(1)).minus(p.apply(Op.EXP));
        assertThat(OppositePoints.sumsAndDifferences(List.of(linearInY), variables, List.of(graph.zero(), y)))
                .first()
                .isEqualTo(graph.zero());
        assertThat(OppositePoints.sumsAndDifferences(List.of(x.times(y).apply(Op.SIN)), variables, variables))
                .last()
                .isEqualTo(graph.zero());
    }

    @Test
    void aPointAtTheOriginHasADistanceOfZero() {
        Expr deviation = p.plus(x).squared().sqrt().minus(p);
        Expr difference = OppositePoints.sumsAndDifferences(List.of(deviation), variables, variables)
                .get(1);
        for (double near = 1.3; near < 1.3 + 1e-8; near += 1e-10) {
            assertThat(at(difference, near, 0)).isCloseTo(2.6, within(1e-15));
        }
    }

    @Test
    void aLongCombinationBecomesOneVariable() {
        Expr z = graph.symbol("z");
        Expr form = x.times(2).plus(y.times(p)).minus(z);
        List<Expr> original = List.of(form.plus(1).apply(Op.TANH), form.times(x.plus(y)));
        LinearForms rewritten = LinearForms.of(original, List.of(x, y, z));

        assertThat(rewritten.forms()).containsExactly(x, y, form);
        assertThat(graph.substitute(rewritten.expressions(), rewritten.variables(), rewritten.forms()))
                .isEqualTo(original);
    }

    private double at(Expr expression, double atX, double atY) {
        return Evaluator.evaluate(List.of(expression), Map.of(x, atX, y, atY, p, 1.3)::get)[0];
    }

    private Expr randomExpression(Random random, int depth) {
        if (depth == 0) {
            return List.of(x, y, p, graph.constant(random.nextGaussian())).get(random.nextInt(4));
        }
        Expr a = randomExpression(random, depth - 1);
        Expr b = randomExpression(random, random.nextInt(depth));
        return List.of(
                        a.plus(b),
                        a.minus(b),
                        a.times(b),
                        a.times(p),
                        a.over(b.squared().plus(1)),
                        a.negated(),
                        a.apply(Op.SIN),
                        a.apply(Op.COS),
                        p.lessThan(1).select(a, b),
                        x.lessThan(0).select(a, b))
                .get(random.nextInt(10));
    }
}
