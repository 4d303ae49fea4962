package sigmaforge.workbench.tune;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import sigmaforge.modeldsl.ModelReader;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.modeldsl.syntax.ParamEditor;
import sigmaforge.modeldsl.syntax.TextFile;
import sigmaforge.targets.host.files.Numbers;
import sigmaforge.targets.host.files.WholeFile;
import sigmaforge.workbench.tune.objective.TunedParam;

/** A model's file, into whose {@code param} lines tuned values go. */
public final class ModelFile {
    private final Path file;
    private final byte[] bytes;
    private final ParamEditor editor;
    private final Model written;

    private ModelFile(Path file) {
        this.file = file;
        bytes = TextFile.bytes(file);
        written = ModelReader.read(file.toString(), TextFile.decode(bytes), List.of())
                .model();
        editor = new ParamEditor(file.toString(), TextFile.decode(bytes));
    }

    /** Reads the file, unless it is a stream that can be read only once. */
    public static Optional<ModelFile> of(Path file) {
        return Files.isRegularFile(file) ? Optional.of(new ModelFile(file)) : Optional.empty();
    }

    /** Refuses a file that {@link #write} could not replace, before any time is spent. */
    public static void requireWritable(Path file) {
        if (!Files.isRegularFile(file) || !Files.isWritable(file)) {
            throw new BadInputException("--write cannot change " + file + ": it is "
                    + (Files.isRegularFile(file) ? "read-only" : "not a file"));
        }
        WholeFile.create(file).close();
    }

    /** The statements of the tuned params, with their new values. */
    public List<String> lines(Tuning tuning) {
        return params(tuning)
                .map(param -> editor.statement(param, edits(param, tuning)))
                .toList();
    }

    /** Replaces the file, whole or not at all. */
    public void write(Tuning tuning) {
        byte[] edited = TextFile.edited(
                bytes,
                params(tuning).flatMap(param -> edits(param, tuning).stream()).toList());
        try {
            ModelReader.read(file.toString(), TextFile.decode(edited), List.of());
        } catch (BadInputException e) {
            throw new BadInputException(
                    file + " is left as it was, since the new values would make it wrong:\n" + e.getMessage());
        }
        if (!Arrays.equals(bytes, TextFile.bytes(file))) {
            throw new BadInputException(file + " was changed while it was being tuned, and is left as it is");
        }
        try (WholeFile whole = WholeFile.create(file)) {
            whole.writeBytes(edited);
            whole.commit();
        }
    }

    private static Stream<Variable> params(Tuning tuning) {
        return tuning.problem().unknowns().stream().map(TunedParam::param).distinct();
    }

    /** A param whose values all stand keeps its text, and a component that was not tuned keeps the file's value. */
    private List<ParamEditor.Edit> edits(Variable param, Tuning tuning) {
        List<TunedParam> unknowns = tuning.problem().unknowns();
        List<TunedParam> old = TunedParam.all(written).stream()
                .filter(other -> other.param().name().equals(param.name()))
                .toList();
        Map<Integer, Integer> changed = new HashMap<>();
        for (int i = 0; i < unknowns.size(); i++) {
            int component = unknowns.get(i).component();
            if (unknowns.get(i).param().equals(param)
                    && tuning.estimate().values()[i] != old.get(component).start()) {
                changed.put(component, i);
                changed.put(unknowns.get(i).mirror(), i);
            }
        }
        if (changed.isEmpty()) {
            return List.of();
        }
        List<ParamEditor.Edit> edits = editor.edits(param, (component, unit) -> {
            double factor = param.unit().scale() / unit;
            Integer place = changed.get(component);
            return place == null
                    ? Numbers.rounded(old.get(component).start() * factor, 15)
                    : tuning.formatted(place, factor);
        });
        return edits.size() == old.size()
                ? changed.keySet().stream().map(edits::get).toList()
                : edits;
    }
}
