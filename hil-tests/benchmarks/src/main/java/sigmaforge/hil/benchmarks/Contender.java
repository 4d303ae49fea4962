package sigmaforge.hil.benchmarks;

import sigmaforge.codegen.algorithm.filter.Design;
import sigmaforge.codegen.algorithm.filter.GaussianDesign;
import sigmaforge.codegen.algorithm.form.Form;
import sigmaforge.codegen.algorithm.rule.PointSet;
import sigmaforge.codegen.recipe.Catalogue;
import sigmaforge.modeldsl.ModelReader;
import sigmaforge.modeldsl.model.Variable;

/** A filter that is ready to run over a workload's log. */
interface Contender {
    /** Starts from the prior, takes every row, and returns the last estimate in an array that it may use again. */
    double[] pass();

    /** A recipe, {@code ejml-} and a recipe, {@code hipparchus-extended} or {@code hipparchus-unscented}. */
    static Contender named(String name, BenchmarkCase workload) {
        return switch (name) {
            case "hipparchus-extended" -> new HipparchusContender(workload, true);
            case "hipparchus-unscented" -> new HipparchusContender(workload, false);
            default ->
                name.startsWith("ejml-")
                        ? ejml(name.substring("ejml-".length()), workload)
                        : new GeneratedContender(GeneratedContender.compile(workload.model(), name), workload);
        };
    }

    private static Contender ejml(String recipe, BenchmarkCase workload) {
        if (recipe.equals("ekf")) {
            return new EjmlExtended(workload);
        }
        Design design = Catalogue.resolve(ModelReader.recipe(recipe)).design();
        PointSet points = design.points(Variable.errorSize(workload.model().stateVariables()));
        if (design instanceof GaussianDesign gaussian && gaussian.modifiers().isEmpty() && !gaussian.augmented()) {
            if (design.form().equals(Form.COVARIANCE)) {
                return new EjmlSigmaPoints(workload, points);
            }
            if (design.form().equals(Form.SQUARE_ROOT)) {
                return new EjmlSquareRoot(workload, points);
            }
        }
        throw new IllegalArgumentException("EJML's filters are ekf, a rule, and a rule + sqrt, and not " + recipe);
    }
}
