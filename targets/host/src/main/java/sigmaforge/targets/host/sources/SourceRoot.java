package sigmaforge.targets.host.sources;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import sigmaforge.codegen.JavaSource;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.modeldsl.diagnostics.Diagnostic;
import sigmaforge.targets.host.files.FileFaults;
import sigmaforge.targets.host.files.Sha256;
import sigmaforge.targets.host.files.WholeFile;

/**
 * A folder of generated sources that is kept in step with a folder of models. Contents decide what is out of date,
 * never times, which a checkout or a restored cache does not keep.
 *
 * @param ledger the file that records what was generated. Files that it does not list are never removed.
 */
public record SourceRoot(Path folder, Path ledger) {
    /** What an update did. If there are errors, it changed nothing. */
    public record Update(
            List<Path> generated, List<Path> removed, List<Diagnostic> warnings, List<BadInputException> errors) {}

    /**
     * Generates the filters that are out of date, and removes those whose model has gone or has another name.
     *
     * @param generator the files of the generator's own code, as another build of it may write other sources
     */
    public Update update(ModelFolder models, List<Path> generator) {
        List<String> conditions = conditions(models, generator);
        Ledger before = Ledger.read(ledger);
        Map<String, Ledger.Output> usable = before.conditions().equals(conditions) ? before.entries() : Map.of();
        Map<String, Ledger.Output> entries = new TreeMap<>();
        Map<String, Path> modelOfSource = new HashMap<>();
        Map<Path, String> texts = new LinkedHashMap<>();
        List<Diagnostic> warnings = new ArrayList<>();
        List<BadInputException> errors = new ArrayList<>();
        for (Path model : models.models()) {
            try {
                String modelHash = hash(model);
                Ledger.Output entry = usable.get(models.name(model));
                if (entry == null || !entry.modelHash().equals(modelHash) || !isIntact(entry)) {
                    JavaSource source = models.generate(model, warnings).source();
                    texts.put(folder.resolve(source.path()), source.text());
                    entry = new Ledger.Output(modelHash, source.path(), Sha256.of(source.text()));
                }
                entries.put(models.name(model), entry);
                Path other = modelOfSource.put(entry.source(), model);
                if (other != null) {
                    throw new BadInputException(
                            other + " and " + model + " would both become " + entry.source() + "; rename one model");
                }
            } catch (BadInputException e) {
                errors.add(e);
            }
        }
        if (!errors.isEmpty()) {
            return new Update(List.of(), List.of(), warnings, errors);
        }
        List<Path> removed = before.entries().values().stream()
                .map(Ledger.Output::source)
                .filter(source -> !modelOfSource.containsKey(source))
                .map(folder::resolve)
                .filter(Files::exists)
                .toList();
        removed.forEach(SourceRoot::delete);
        WholeFile.writeAll(texts);
        new Ledger(Ledger.FORMAT, conditions, entries).write(ledger);
        return new Update(List.copyOf(texts.keySet()), removed, warnings, errors);
    }

    private static List<String> conditions(ModelFolder models, List<Path> generator) {
        List<String> conditions =
                new ArrayList<>(List.of(models.packageName(), models.recipe().orElse("")));
        conditions.addAll(models.settings());
        generator.forEach(file -> conditions.add(hash(file)));
        return conditions;
    }

    private boolean isIntact(Ledger.Output entry) {
        Path source = folder.resolve(entry.source());
        return Files.isRegularFile(source) && hash(source).equals(entry.sourceHash());
    }

    private static String hash(Path file) {
        try {
            return Sha256.of(file);
        } catch (IOException e) {
            throw FileFaults.cannotRead(file, e);
        }
    }

    private static void delete(Path file) {
        try {
            Files.delete(file);
        } catch (IOException e) {
            throw FileFaults.cannotWrite(file, e);
        }
    }
}
