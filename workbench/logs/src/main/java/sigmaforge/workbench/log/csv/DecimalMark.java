package sigmaforge.workbench.log.csv;

import java.util.regex.Pattern;

/** What separates a number's fraction. The other mark, a space or an apostrophe may group its thousands. */
public enum DecimalMark {
    POINT('.', ','),
    COMMA(',', '.');

    private final char mark;
    private final Pattern grouping;
    private final Pattern number;

    DecimalMark(char mark, char other) {
        String group = "[" + other + "\\h'’]";
        this.mark = mark;
        this.grouping = Pattern.compile(group);
        this.number = Pattern.compile("[+-]?(?=[" + mark + "]?\\d)(?:[1-9]\\d{0,2}(?:" + group
                + "\\d{3}){1,9}|\\d*)(?:[" + mark + "]\\d*)?(?:[eE][+-]?\\d+)?");
    }

    boolean reads(String cell) {
        return number.matcher(cell).matches();
    }

    boolean occursIn(String cell) {
        return cell.indexOf(mark) >= 0;
    }

    /** A cell that it {@link #reads}, with a point and no groups. */
    String plain(String cell) {
        return grouping.matcher(cell).replaceAll("").replace(mark, '.');
    }
}
