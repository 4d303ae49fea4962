package sigmaforge.workbench.log.table;

/** The text of a cell. */
public final class Cells {
    private static final int MAX_QUOTED = 60;

    private Cells() {}

    /** Without the spaces around it, of which spreadsheets and web pages have many kinds. */
    public static String trimmed(String cell) {
        int from = 0;
        int to = cell.length();
        while (from < to && isSpace(cell.charAt(from))) {
            from++;
        }
        while (from < to && isSpace(cell.charAt(to - 1))) {
            to--;
        }
        return cell.substring(from, to);
    }

    /** In quotes for a message: short, and with nothing that a terminal would obey. */
    public static String quoted(String cell) {
        String shown = cell.length() > MAX_QUOTED ? cell.substring(0, MAX_QUOTED) + "..." : cell;
        return "'" + shown.replaceAll("\\p{Cc}", "?") + "'";
    }

    private static boolean isSpace(char c) {
        // The last three are the zero-width space, the byte-order mark, and the mark that ends a DOS file.
        return (c <= ' ' || c >= 0x80)
                && (Character.isWhitespace(c) || Character.isSpaceChar(c) || c == 0x200B || c == 0xFEFF || c == 0x1A);
    }
}
