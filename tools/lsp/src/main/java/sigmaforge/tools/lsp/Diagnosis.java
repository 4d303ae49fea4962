package sigmaforge.tools.lsp;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.eclipse.lsp4j.Diagnostic;
import org.eclipse.lsp4j.DiagnosticSeverity;
import org.eclipse.lsp4j.PublishDiagnosticsParams;
import sigmaforge.codegen.FilterGenerator;
import sigmaforge.codegen.support.Progress;
import sigmaforge.modeldsl.CheckedModel;
import sigmaforge.modeldsl.ModelReader;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.modeldsl.diagnostics.Diagnostic.Severity;
import sigmaforge.modeldsl.model.Model;

/**
 * Finds what {@code check} finds: it reads the model, and then generates its filter to try the recipe. Generating can
 * take seconds, so it has a thread of its own, and never holds up the errors in newer text.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A task reports its own faults.
final class Diagnosis implements AutoCloseable {
    private static final String SOURCE = "sigmaforge";

    /** Keystrokes closer together than this are checked once. */
    private static final long PAUSE_MILLIS = 100;

    /** How long the reader's findings wait for the generator's. Sent apart, a recipe's error would flicker. */
    private static final long PATIENCE_MILLIS = 1000;

    private final ScheduledExecutorService reader =
            new ScheduledThreadPoolExecutor(1, Diagnosis::daemon, new ThreadPoolExecutor.DiscardPolicy());
    private final ExecutorService generator = Executors.newSingleThreadExecutor(Diagnosis::daemon);
    private final Consumer<PublishDiagnosticsParams> editor;

    Diagnosis(Consumer<PublishDiagnosticsParams> editor) {
        this.editor = editor;
    }

    void start(Document document) {
        later(PAUSE_MILLIS, () -> {
            List<Diagnostic> found = new ArrayList<>();
            attempt(document, found, () -> ModelReader.read(Document.NAME, document.text, List.of()))
                    .ifPresentOrElse(checked -> generate(document, checked), () -> send(document, found));
        });
    }

    /** Takes back the findings of a document that is closed, after any that are on their way. */
    void clear(String uri) {
        later(0, () -> editor.accept(new PublishDiagnosticsParams(uri, List.of())));
    }

    @Override
    public void close() {
        reader.shutdownNow();
        generator.shutdownNow();
    }

    private void generate(Document document, CheckedModel checked) {
        Model model = checked.model();
        List<Diagnostic> warnings = converted(document, checked.warnings());
        Future<?> interim = later(PATIENCE_MILLIS, () -> send(document, warnings));
        generator.execute(() -> {
            List<Diagnostic> found = new ArrayList<>(warnings);
            attempt(document, found, () -> FilterGenerator.generate(model, model.recipe(), "", untilOutdated(document)))
                    .ifPresent(filter -> found.addAll(converted(document, filter.warnings())));
            interim.cancel(false);
            later(0, () -> send(document, found));
        });
    }

    /** The result of a stage. There is none if the document is outdated, or if errors were added to those found. */
    private static <T> Optional<T> attempt(Document document, List<Diagnostic> found, Supplier<T> stage) {
        try {
            return document.isOutdated() ? Optional.empty() : Optional.of(stage.get());
        } catch (BadInputException errors) {
            found.addAll(converted(document, errors.diagnostics()));
            if (errors.diagnostics().isEmpty()) {
                found.add(unplaced(String.valueOf(errors.getMessage()).replaceFirst("^error: ", "")));
            }
        } catch (RuntimeException | OutOfMemoryError fault) {
            found.add(unplaced("internal error: this is a bug in Sigmaforge. " + fault));
        }
        return Optional.empty();
    }

    /** Only the reader's thread sends, so that older findings never overtake newer ones. */
    private void send(Document document, List<Diagnostic> findings) {
        if (!document.isOutdated()) {
            editor.accept(new PublishDiagnosticsParams(document.uri, findings, document.version));
        }
    }

    private Future<?> later(long millis, Runnable task) {
        return reader.schedule(task, millis, TimeUnit.MILLISECONDS);
    }

    static Thread daemon(Runnable task) {
        Thread thread = new Thread(task, "language server");
        thread.setDaemon(true);
        return thread;
    }

    /** Gives up the optimisation of a point set once nobody waits for it. */
    private static Progress untilOutdated(Document document) {
        return (title, steps) -> new Progress.Task() {
            @Override
            public void step() {
                if (document.isOutdated()) {
                    throw new CancellationException();
                }
            }

            @Override
            public void close() {}
        };
    }

    private static List<Diagnostic> converted(
            Document document, List<sigmaforge.modeldsl.diagnostics.Diagnostic> findings) {
        return findings.stream()
                .map(finding -> new Diagnostic(
                        document.range(finding.at()),
                        finding.message() + (finding.help().isEmpty() ? "" : "\nhelp: " + finding.help()),
                        finding.severity() == Severity.ERROR ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
                        SOURCE))
                .toList();
    }

    private static Diagnostic unplaced(String message) {
        return new Diagnostic(Document.start(), message, DiagnosticSeverity.Error, SOURCE);
    }
}
