package sigmaforge.hil.benchmarks;

import sigmaforge.codegen.algorithm.filter.Design;
import sigmaforge.codegen.algorithm.filter.GaussianDesign;
import sigmaforge.codegen.algorithm.form.Form;
import sigmaforge.codegen.algorithm.rule.PointSet;
import sigmaforge.codegen.recipe.Catalogue;
import sigmaforge.modeldsl.ModelReader;
import sigmaforge.modeldsl.model.Variable;

/** A filter that is ready to run over the log of a {@link BenchmarkCase}. */
interface BenchmarkedFilter {
    /**
     * Starts from the prior, filters every row, and returns the final state in an array that the next pass may
     * overwrite.
     */
    double[] pass();

    /** The name is a recipe, {@code ejml-RECIPE}, {@code hipparchus-extended} or {@code hipparchus-unscented}. */
    static BenchmarkedFilter named(String name, BenchmarkCase benchmark) {
        return switch (name) {
            case "hipparchus-extended" -> new HipparchusFilter(benchmark, true);
            case "hipparchus-unscented" -> new HipparchusFilter(benchmark, false);
            default ->
                name.startsWith("ejml-")
                        ? ejml(name.substring("ejml-".length()), benchmark)
                        : new SigmaforgeFilter(SigmaforgeFilter.compile(benchmark.model(), name), benchmark);
        };
    }

    private static BenchmarkedFilter ejml(String recipe, BenchmarkCase benchmark) {
        if (recipe.equals("ekf")) {
            return new EjmlExtended(benchmark);
        }
        Design design = Catalogue.resolve(ModelReader.recipe(recipe)).design();
        PointSet points = design.points(Variable.errorSize(benchmark.model().stateVariables()));
        if (design instanceof GaussianDesign gaussian && gaussian.modifiers().isEmpty() && !gaussian.augmented()) {
            if (design.form().equals(Form.COVARIANCE)) {
                return new EjmlSigmaPoints(benchmark, points);
            }
            if (design.form().equals(Form.SQUARE_ROOT)) {
                return new EjmlSquareRoot(benchmark, points);
            }
        }
        throw new IllegalArgumentException(
                "EJML runs ekf, or a sigma-point rule with or without sqrt, and not " + recipe);
    }
}
