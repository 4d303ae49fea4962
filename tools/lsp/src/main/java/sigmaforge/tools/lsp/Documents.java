package sigmaforge.tools.lsp;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.eclipse.lsp4j.CompletionItem;
import org.eclipse.lsp4j.CompletionList;
import org.eclipse.lsp4j.CompletionParams;
import org.eclipse.lsp4j.DefinitionParams;
import org.eclipse.lsp4j.DidChangeTextDocumentParams;
import org.eclipse.lsp4j.DidCloseTextDocumentParams;
import org.eclipse.lsp4j.DidOpenTextDocumentParams;
import org.eclipse.lsp4j.DidSaveTextDocumentParams;
import org.eclipse.lsp4j.Hover;
import org.eclipse.lsp4j.HoverParams;
import org.eclipse.lsp4j.Location;
import org.eclipse.lsp4j.LocationLink;
import org.eclipse.lsp4j.MarkupContent;
import org.eclipse.lsp4j.MarkupKind;
import org.eclipse.lsp4j.TextDocumentItem;
import org.eclipse.lsp4j.TextDocumentPositionParams;
import org.eclipse.lsp4j.VersionedTextDocumentIdentifier;
import org.eclipse.lsp4j.jsonrpc.messages.Either;
import org.eclipse.lsp4j.services.TextDocumentService;

/** The open models, and the answers about places in them. One thread makes all calls. */
final class Documents implements TextDocumentService {
    private final Map<String, Document> open = new HashMap<>();
    private final Diagnosis diagnosis;

    Documents(Diagnosis diagnosis) {
        this.diagnosis = diagnosis;
    }

    @Override
    public void didOpen(DidOpenTextDocumentParams opened) {
        TextDocumentItem file = opened.getTextDocument();
        replace(new Document(file.getUri(), file.getVersion(), file.getText()));
    }

    /** The server asks for the whole text with each change. */
    @Override
    public void didChange(DidChangeTextDocumentParams changed) {
        VersionedTextDocumentIdentifier file = changed.getTextDocument();
        changed.getContentChanges()
                .forEach(change -> replace(new Document(file.getUri(), file.getVersion(), change.getText())));
    }

    @Override
    public void didSave(DidSaveTextDocumentParams saved) {}

    @Override
    public void didClose(DidCloseTextDocumentParams closed) {
        String uri = closed.getTextDocument().getUri();
        Optional.ofNullable(open.remove(uri)).ifPresent(Document::outdate);
        diagnosis.clear(uri);
    }

    /** Plain text, so that no editor takes a modeller's comment for markup. */
    @Override
    public CompletableFuture<Hover> hover(HoverParams request) {
        Optional<Hover> hover = document(request)
                .flatMap(document -> document.mention(request.getPosition()).map(found -> {
                    String text =
                            found.term().signature() + "\n\n" + found.term().comment();
                    return new Hover(new MarkupContent(MarkupKind.PLAINTEXT, text.strip()), document.range(found.at()));
                }));
        return completedFuture(hover.orElse(null));
    }

    @Override
    public CompletableFuture<Either<List<? extends Location>, List<? extends LocationLink>>> definition(
            DefinitionParams request) {
        Optional<Location> place = document(request)
                .flatMap(document -> document.mention(request.getPosition())
                        .flatMap(found -> found.term().at())
                        .map(at -> new Location(document.uri, document.range(at))));
        return completedFuture(Either.forLeft(place.stream().toList()));
    }

    @Override
    public CompletableFuture<Either<List<CompletionItem>, CompletionList>> completion(CompletionParams request) {
        Optional<List<CompletionItem>> items = document(request)
                .flatMap(document ->
                        document.glossary().map(glossary -> Completion.at(document, glossary, request.getPosition())));
        return completedFuture(Either.forLeft(items.orElse(List.of())));
    }

    private void replace(Document document) {
        Optional.ofNullable(open.put(document.uri, document)).ifPresent(Document::outdate);
        diagnosis.start(document);
    }

    private Optional<Document> document(TextDocumentPositionParams request) {
        return Optional.ofNullable(open.get(request.getTextDocument().getUri()));
    }
}
