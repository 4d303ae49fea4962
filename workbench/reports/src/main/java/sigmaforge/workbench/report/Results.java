package sigmaforge.workbench.report;

import java.io.Writer;

/** What several filters achieved, in its three forms: for a terminal, for programs, and as a page. */
public interface Results {
    /** The table and the findings. */
    String text();

    /** Writes a row for each filter that ran. */
    void writeCsv(Writer out);

    Report report();
}
