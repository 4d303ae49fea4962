package sigmaforge.targets.host.sources;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import javax.lang.model.SourceVersion;
import sigmaforge.codegen.FilterGenerator;
import sigmaforge.codegen.GeneratedFilter;
import sigmaforge.modeldsl.CheckedModel;
import sigmaforge.modeldsl.ModelReader;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.modeldsl.diagnostics.Diagnostic;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.targets.host.files.Folders;

/**
 * The models in a folder, and how their filters are generated.
 *
 * @param packageName of the filters; a model in a subfolder goes to the subpackage of that name
 * @param recipe in place of each model's own
 * @param settings texts such as {@code gain=2}, for each model
 */
public record ModelFolder(Path folder, String packageName, Optional<String> recipe, List<String> settings) {
    /** In a fixed order, and without the hidden files that editors leave. */
    public List<Path> models() {
        return Folders.files(folder, ".ssm").stream()
                .filter(file -> names(file).stream().noneMatch(name -> name.startsWith(".")))
                .toList();
    }

    /** The model with this path within the folder, or else the only one. */
    public Path model(Optional<String> name) {
        if (name.isPresent()) {
            return folder.resolve(name.get());
        }
        List<Path> models = models();
        if (models.isEmpty()) {
            throw new BadInputException("there is no .ssm file in " + folder);
        }
        if (models.size() > 1) {
            throw new BadInputException(folder + " has several models; name one of "
                    + models.stream().map(this::name).collect(Collectors.joining(", ")) + " as the model");
        }
        return models.get(0);
    }

    /** Adds the warnings of the model and of its filter to the list. */
    public GeneratedFilter generate(Path file, List<Diagnostic> warnings) {
        CheckedModel checked = ModelReader.read(file, settings);
        warnings.addAll(checked.warnings());
        Model model = checked.model();
        GeneratedFilter filter = FilterGenerator.generate(
                model, recipe.map(ModelReader::recipe).orElse(model.recipe()), packageOf(file));
        warnings.addAll(filter.warnings());
        return filter;
    }

    /** A model's path within the folder. */
    String name(Path file) {
        return String.join("/", names(file));
    }

    private String packageOf(Path file) {
        List<String> names = names(file);
        List<String> parts = new ArrayList<>(List.of(packageName));
        if (file.normalize().startsWith(folder.normalize())) {
            for (String subfolder : names.subList(0, names.size() - 1)) {
                if (!SourceVersion.isName(subfolder)) {
                    throw new BadInputException(file + ": its folder '" + subfolder
                            + "' names a Java package, and is no valid name for one");
                }
                parts.add(subfolder);
            }
        }
        parts.remove("");
        return String.join(".", parts);
    }

    private List<String> names(Path file) {
        List<String> names = new ArrayList<>();
        folder.relativize(file).forEach(name -> names.add(name.toString()));
        return names;
    }
}
