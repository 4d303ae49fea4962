package sigmaforge.modeldsl;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import sigmaforge.modeldsl.diagnostics.Location;
import sigmaforge.modeldsl.model.Block;
import sigmaforge.modeldsl.model.Flow;
import sigmaforge.modeldsl.model.Model;

/** Each equation of a checked model knows the line that states it. */
class EquationLocationsTest {
    private static final String CART = """
            model Cart
            state x sd 1
            state v sd 1
            let reach = 2 * x
            step {
              next v = v   sd 1
              let travel = v * dt
              next x = x + travel
            }
            sensor radar {
              range = reach   sd 1
              hits ~ poisson(1 + v^2)
            }
            """;

    @Test
    void transitionsKeepTheirLinesWhenPutInTheOrderOfTheStates() {
        assertThat(places(read(CART).step().block()))
                .containsExactly("cart.ssm:8:3 next x = x + travel", "cart.ssm:6:3 next v = v   sd 1");
    }

    @Test
    void channelsKeepTheirLines() {
        assertThat(places(read(CART).sensors().get(0).block()))
                .containsExactly("cart.ssm:11:3 range = reach   sd 1", "cart.ssm:12:3 hits ~ poisson(1 + v^2)");
    }

    @Test
    void letsKeepTheirLines() {
        assertThat(read(CART).lets())
                .extracting(let -> place(let.at()))
                .containsExactly("cart.ssm:4:5 let reach = 2 * x", "cart.ssm:7:7 let travel = v * dt");
    }

    @Test
    void everyBlockThatIsDerivedFromAFlowCitesItsDerLines() {
        Model model = read("""
                model Cart
                state x sd 1
                state v sd 1
                flow {
                  der v = -x   psd 1
                  der x = v
                }
                """);
        Flow flow = model.step().flow().orElseThrow();
        for (Block block : List.of(flow.drift(), flow.diffusion(), model.step().block())) {
            assertThat(places(block)).containsExactly("cart.ssm:6:3 der x = v", "cart.ssm:5:3 der v = -x   psd 1");
        }
    }

    @Test
    void aModelWithoutDynamicsCitesItsStates() {
        assertThat(places(read("model Cart\nstate x sd 1").step().block()))
                .containsExactly("cart.ssm:2:7 state x sd 1");
    }

    @Test
    void movingAnEquationChangesItsPlaceAndNotTheFingerprint() {
        Model moved = read("# A cart.\n\n" + CART);
        assertThat(moved.step().block().equations().get(0).at().line()).isEqualTo(10);
        assertThat(moved.fingerprint()).isEqualTo(read(CART).fingerprint());
    }

    private static Model read(String text) {
        return ModelReader.read("cart.ssm", text, List.of()).model();
    }

    private static List<String> places(Block block) {
        return block.equations().stream().map(equation -> place(equation.at())).toList();
    }

    private static String place(Location at) {
        return at.file() + ":" + at.line() + ":" + at.column() + " " + at.text().strip();
    }
}
