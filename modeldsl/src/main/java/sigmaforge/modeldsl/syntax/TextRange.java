package sigmaforge.modeldsl.syntax;

import java.util.List;
import java.util.Optional;
import sigmaforge.modeldsl.diagnostics.Location;

/**
 * The text inside a block.
 *
 * @param end its closing brace, or else the first statement outside it; empty if it runs to the end of the file
 * @param keywords the words that may start a statement in it
 */
public record TextRange(Location opening, Optional<Location> end, List<String> keywords) {
    /** The words that may start a statement in no region. */
    public static final List<String> TOP_LEVEL_KEYWORDS = Keywords.TOP.words();

    public boolean contains(int line, int column) {
        return isPast(opening, line, column)
                && end.filter(at -> isPast(at, line, column)).isEmpty();
    }

    private static boolean isPast(Location at, int line, int column) {
        return line > at.line() || (line == at.line() && column > at.column());
    }
}
