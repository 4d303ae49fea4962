package sigmaforge.modeldsl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sigmaforge.modeldsl.graph.Derivatives;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.values.Functions;

class DerivativesTest {
    private static final double STEP = 1e-5;

    /** Smooth for x and y in [0.1, 0.9], but for kinks at values that have more than two decimals. */
    private static final String CALLS = """
            let a = [sin(x * y), cos(x / y), tan(x - y), asin(x * y), acos(x * y), atan(x / y), atan2(x - 0.5, -y - x)]
            let b = [sinh(x * y), cosh(x + y), tanh(x - y), exp(-x * y), log(x + y), sqrt(x * y), x^y, y^x, x^2.5, x^-3]
            let c = [abs(x - 0.505), sign(x - 0.505) * x, x * floor(x + 0.495), wrap(x + 10), if(x < 0.505, x * y, y / x)]
            let d = [min(x, 0.505), max(x^2, 0.3), clamp(x, 0.305, 0.705), hypot(x, y), sinc(x * y), sinc(20 * x)]
            let v = [x, y, x * y]
            let e = [norm(v), dot(v, cross(v + [1, 0, 0], [y, 1, x]))]
            let f = transpose(diag(v) + identity(3)) * v
            let q = rotation(v) * conjugate(rotation([1, 4 * x, 0]))
            let g = rotate(q, v) + euler(rotation(v)) + rotate([1, x, y, 0], v)
            """;

    private static final Model MODEL = Models.model("state x sd 1 | state y sd 1 | " + CALLS);

    @Test
    void everyFunctionIsCovered() {
        assertThat(Functions.names()).allMatch(name -> CALLS.matches("(?s).*\\b" + name + "\\(.*"));
    }

    @Property(tries = 50, seed = "4")
    void firstAndSecondDerivativesMatchFiniteDifferences(
            @ForAll @DoubleRange(min = 0.1, max = 0.9) double x, @ForAll @DoubleRange(min = 0.1, max = 0.9) double y) {
        for (Model.Let let : MODEL.lets()) {
            assertDerivatives(assertDerivatives(let.value(), MODEL, x, y), MODEL, x, y);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            sinc(x)
            sinc(x + 1e-9)
            sinc(x + 1)
            rotation([x, y, 0])
            rotation([x, 2 * x, -x])
            rotate(rotation([x, y, x]), [1, 2, 3])
            if(x < 1, x^2, sqrt(x - 1))
            if(x > -1, x, 1 / x)
            x^3 + x^20
            """)
    void areRightAtSingularPoints(String expression) {
        Model model = Models.model("state x sd 1 | state y sd 1 | let a = " + expression);
        assertDerivatives(
                assertDerivatives(assertDerivatives(Models.lastLet(model), model, 0, 0), model, 0, 0), model, 0, 0);
    }

    private static List<Expr> assertDerivatives(List<Expr> values, Model model, double x, double y) {
        List<Expr> derivatives =
                Derivatives.of(values, model.stateVariables().get(0).symbols().get(0));
        double[] exact = Models.values(derivatives, Map.of("x", x, "y", y));
        double[] above = Models.values(values, Map.of("x", x + STEP, "y", y));
        double[] below = Models.values(values, Map.of("x", x - STEP, "y", y));
        for (int i = 0; i < exact.length; i++) {
            double difference = (above[i] - below[i]) / (2 * STEP);
            assertThat(exact[i])
                    .as("component %d", i)
                    .isFinite()
                    .isCloseTo(difference, within(1e-6 * (1 + Math.abs(difference))));
        }
        return derivatives;
    }
}
