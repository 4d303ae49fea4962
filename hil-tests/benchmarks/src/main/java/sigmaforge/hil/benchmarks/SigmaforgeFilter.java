package sigmaforge.hil.benchmarks;

import sigmaforge.codegen.FilterGenerator;
import sigmaforge.modeldsl.ModelReader;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.targets.host.compile.CompiledFilter;
import sigmaforge.workbench.rows.Row;

/** A generated filter behind the {@link Estimator} interface, with every status checked. */
final class SigmaforgeFilter implements BenchmarkedFilter {
    static final String PACKAGE = "filters";

    private final Estimator filter;
    private final Row[] log;
    private final double[] estimate;

    SigmaforgeFilter(CompiledFilter compiled, BenchmarkCase benchmark) {
        this.filter = compiled.newInstance();
        this.log = benchmark.log().toArray(Row[]::new);
        this.estimate = new double[filter.stateSize()];
    }

    static CompiledFilter compile(Model model, String recipe) {
        return CompiledFilter.of(FilterGenerator.generate(model, ModelReader.recipe(recipe), PACKAGE));
    }

    @Override
    public double[] pass() {
        filter.reset();
        int inputs = filter.inputSize();
        double time = 0;
        for (Row row : log) {
            for (int i = 0; i < inputs; i++) {
                require(filter.setInput(i, row.values()[i]));
            }
            require(filter.predict(row.seconds() - time));
            require(filter.update(0, row.values(), inputs));
            time = row.seconds();
        }
        for (int i = 0; i < estimate.length; i++) {
            estimate[i] = filter.state(i);
        }
        return estimate;
    }

    private static void require(Status status) {
        if (status != Status.OK) {
            throw new IllegalStateException("the filter refused a call: " + status);
        }
    }
}
