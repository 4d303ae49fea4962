package sigmaforge.workbench.simulate;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A formula whose extra arguments are drawn.
 *
 * @param parameters gives the parameter of each variate that has one, in order
 */
record RandomFormula(Formula formula, List<Variate> variates, Optional<Formula> parameters) {
    Stream<Formula> formulas() {
        return Stream.concat(Stream.of(formula), parameters.stream());
    }
}
