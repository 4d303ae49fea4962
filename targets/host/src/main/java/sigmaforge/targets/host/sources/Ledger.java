package sigmaforge.targets.host.sources;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import sigmaforge.targets.host.files.FileFaults;
import sigmaforge.targets.host.files.WholeFile;

/**
 * What a build generated, and from what.
 *
 * @param conditions all but the models that decides the sources: the generator and its settings
 * @param entries by the model's path within its folder
 */
record Ledger(int format, List<String> conditions, Map<String, Output> entries) {
    static final int FORMAT = 1;

    private static final Ledger EMPTY = new Ledger(FORMAT, List.of(), Map.of());
    private static final ObjectMapper JSON =
            new ObjectMapper().enable(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES);

    /** The SHA-256 of a model, and the path within the source root and the SHA-256 of its filter. */
    record Output(String modelHash, String source, String sourceHash) {}

    /** One that is absent or cannot be understood is empty, which only costs generating again. */
    static Ledger read(Path file) {
        try {
            Ledger ledger = JSON.readValue(Files.readAllBytes(file), Ledger.class);
            return ledger != null && ledger.format() == FORMAT ? ledger : EMPTY;
        } catch (IOException unknown) {
            return EMPTY;
        }
    }

    void write(Path file) {
        try {
            WholeFile.writeAll(
                    Map.of(file, JSON.writerWithDefaultPrettyPrinter().writeValueAsString(this)));
        } catch (IOException e) {
            throw FileFaults.cannotWrite(file, e);
        }
    }
}
