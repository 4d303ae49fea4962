package sigmaforge.workbench.simulate;

import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import sigmaforge.targets.host.compile.Compilation;

/** A loaded formula, with room for its results. */
final class LoadedFormula {
    private final BiConsumer<double[], double[]> function;
    private final double[] results;
    private final List<Variate> variates;
    private final Optional<LoadedFormula> parameters;

    LoadedFormula(Formula formula, Compilation compilation) {
        this(new RandomFormula(formula, List.of(), Optional.empty()), compilation);
    }

    LoadedFormula(RandomFormula random, Compilation compilation) {
        function = random.formula().load(compilation);
        results = new double[random.formula().results()];
        variates = random.variates();
        parameters = random.parameters().map(formula -> new LoadedFormula(formula, compilation));
    }

    double[] evaluate(double[] arguments) {
        function.accept(arguments, results);
        return results;
    }

    /** Draws the variates into the arguments from {@code at} on, and evaluates. */
    double[] draw(double[] arguments, int at, SeededRandom source, double noiseScale) {
        double[] values = parameters.isPresent() ? parameters.get().evaluate(arguments) : results;
        int next = 0;
        for (int i = 0; i < variates.size(); i++) {
            Variate variate = variates.get(i);
            arguments[at + i] = variate.draw(source, variate.hasParameter() ? values[next++] : 0, noiseScale);
        }
        return evaluate(arguments);
    }
}
