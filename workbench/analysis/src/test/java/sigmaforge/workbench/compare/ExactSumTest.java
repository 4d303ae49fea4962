package sigmaforge.workbench.compare;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class ExactSumTest {
    /** Terms with few bits and far-apart exponents make ties and cancellation common. */
    @Property(seed = "1", tries = 2000)
    void theValueIsTheTrueSumRoundedOnce(@ForAll Random random) {
        ExactSum sum = new ExactSum();
        BigDecimal exact = BigDecimal.ZERO;
        for (int i = random.nextInt(12); i > 0; i--) {
            double term = Math.scalb((double) random.nextInt(-3, 4), 53 * random.nextInt(-2, 2) + random.nextInt(3));
            sum.add(term);
            exact = exact.add(new BigDecimal(term));
        }
        assertThat(sum.value()).isEqualTo(Double.parseDouble(exact.toString()));
    }
}
