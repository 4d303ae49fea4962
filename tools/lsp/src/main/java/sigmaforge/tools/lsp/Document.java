package sigmaforge.tools.lsp;

import java.util.List;
import java.util.Optional;
import org.eclipse.lsp4j.Position;
import org.eclipse.lsp4j.Range;
import sigmaforge.modeldsl.ModelReader;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.modeldsl.diagnostics.Location;
import sigmaforge.modeldsl.glossary.Glossary;

/**
 * One version of an open model. The protocol counts lines and UTF-16 units from 0. The front end counts lines and code
 * points from 1, and leaves out a byte-order mark.
 */
final class Document {
    /** What the front end calls the text. */
    static final String NAME = "the model";

    final String uri;
    final int version;
    final String text;
    private final List<String> lines;
    private Optional<Glossary> glossary = Optional.empty();
    private volatile boolean outdated;

    Document(String uri, int version, String text) {
        this.uri = uri;
        this.version = version;
        this.text = text;
        this.lines = List.of(text.split("\r\n|\r|\n", -1));
    }

    /** Whether the file has since been changed or closed. */
    boolean isOutdated() {
        return outdated;
    }

    void outdate() {
        outdated = true;
    }

    /** Empty for a text that is past the language's limits. */
    Optional<Glossary> glossary() {
        try {
            glossary = glossary.or(() -> Optional.of(ModelReader.glossary(NAME, text)));
        } catch (BadInputException tooLarge) {
            // The diagnostics say so.
        }
        return glossary;
    }

    /** The name under the cursor. */
    Optional<Glossary.Mention> mention(Position cursor) {
        return glossary().flatMap(names -> names.at(cursor.getLine() + 1, column(cursor)));
    }

    /** A place outside this text, as in the default recipe, is shown at its start. */
    Range range(Location at) {
        if (!at.file().equals(NAME)) {
            return start();
        }
        int line = at.line() - 1;
        return new Range(position(line, at.column() - 1), position(line, at.column() - 1 + at.length()));
    }

    static Range start() {
        return new Range(new Position(0, 0), new Position(0, 0));
    }

    /** The cursor's column, as the front end counts it. */
    int column(Position cursor) {
        String before = before(cursor);
        return before.codePointCount(0, before.length()) + 1;
    }

    /** The cursor's line, up to the cursor. */
    String before(Position cursor) {
        String content = line(cursor.getLine());
        int end = cursor.getCharacter() - mark(cursor.getLine());
        return content.substring(0, Math.max(0, Math.min(end, content.length())));
    }

    private Position position(int line, int codePoints) {
        String content = line(line);
        int within = Math.min(codePoints, content.codePointCount(0, content.length()));
        return new Position(line, mark(line) + content.offsetByCodePoints(0, within));
    }

    private String line(int number) {
        return number >= 0 && number < lines.size() ? lines.get(number).substring(mark(number)) : "";
    }

    private int mark(int line) {
        return line == 0 && text.startsWith("\uFEFF") ? 1 : 0;
    }
}
