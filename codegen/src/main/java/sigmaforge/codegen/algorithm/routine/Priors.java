package sigmaforge.codegen.algorithm.routine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import sigmaforge.codegen.program.Decimals;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.modeldsl.diagnostics.Diagnostic;
import sigmaforge.modeldsl.graph.Evaluator;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.model.Model;

/** A constructor cannot return a status, so a prior that its routine would refuse is refused here. */
public final class Priors {
    /** Leaves room to sum and square the entries of a factor, as the check of every new estimate does. */
    private static final double LARGEST = 1e280;

    private Priors() {}

    public static void requireModerate(Model model) {
        Map<Expr, Double> params = new HashMap<>();
        for (Model.Param param : model.params()) {
            for (int i = 0; i < param.initial().size(); i++) {
                params.put(param.variable().symbols().get(i), param.initial().get(i));
            }
        }
        int row = 0;
        for (Model.State state : model.states()) {
            List<Expr> numbers = new ArrayList<>(state.mean());
            for (int end = row + state.variable().type().errorSize(); row < end; row++) {
                numbers.add(model.prior().covariance().get(row).get(row));
            }
            double[] values = Evaluator.evaluate(numbers, symbol -> params.getOrDefault(symbol, Double.NaN));
            if (!Arrays.stream(values).allMatch(value -> Math.abs(value) <= LARGEST)) {
                throw new BadInputException(
                        Diagnostic.error(
                                state.variable().at(),
                                "the prior of '" + state.variable().name() + "' is past the limit of "
                                        + Decimals.plain(LARGEST) + " on a mean or a variance",
                                "a standard deviation a thousand times the largest plausible error already says that nothing is known"));
            }
        }
    }
}
