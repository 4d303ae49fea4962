package sigmaforge.workbench.report;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import sigmaforge.workbench.text.TextTable;

/** What several filters achieved, in its three forms: for a terminal, for programs, and as a page. */
public interface Results {
    /** The table and the findings. */
    String text();

    /** For each filter that ran, its figures under the names of their CSV columns, in order. */
    List<Map<String, Object>> rows();

    Report report();

    static String text(String title, TextTable table, List<Finding> findings) {
        return title + "\n\n" + table.aligned() + "\n"
                + findings.stream().map(finding -> finding.text() + "\n").collect(Collectors.joining());
    }
}
