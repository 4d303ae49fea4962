package sigmaforge.tools.cli.examples;

import java.nio.file.Path;
import java.util.List;
import sigmaforge.codegen.FilterGenerator;
import sigmaforge.modeldsl.ModelReader;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Recipe;
import sigmaforge.runtime.Estimator;
import sigmaforge.targets.host.compile.CompiledFilter;
import sigmaforge.testing.Project;

/** The models under examples/, and their filters. */
final class Examples {
    private Examples() {}

    static Path file(String name) {
        return Project.root().resolve("examples/" + name + ".ssm");
    }

    static Model model(String name, String... settings) {
        return ModelReader.read(file(name), List.of(settings)).model();
    }

    static Estimator filter(Model model, Recipe recipe) {
        return CompiledFilter.of(FilterGenerator.generate(model, recipe, "filters"))
                .newInstance();
    }

    static Estimator filter(Model model) {
        return filter(model, model.recipe());
    }
}
