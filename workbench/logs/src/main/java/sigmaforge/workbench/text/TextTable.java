package sigmaforge.workbench.text;

import java.util.ArrayList;
import java.util.List;

/** Rows of text under headings, for a terminal or a report. */
public record TextTable(List<String> headings, List<List<String>> rows) {
    /** The table in columns that line up, each line ended. */
    public String aligned() {
        List<List<String>> lines = new ArrayList<>(rows);
        lines.add(0, headings);
        int[] widths = new int[headings.size()];
        for (List<String> line : lines) {
            for (int i = 0; i < line.size(); i++) {
                widths[i] = Math.max(widths[i], line.get(i).length());
            }
        }
        StringBuilder text = new StringBuilder();
        for (List<String> line : lines) {
            StringBuilder padded = new StringBuilder();
            for (int i = 0; i < line.size(); i++) {
                padded.append(line.get(i))
                        .append(" ".repeat(widths[i] + 2 - line.get(i).length()));
            }
            text.append(padded.toString().stripTrailing()).append('\n');
        }
        return text.toString();
    }
}
