package sigmaforge.workbench.log.table;

import java.util.List;

/**
 * One file, opened.
 *
 * @param warnings about the file as a whole, such as that it is cut off
 */
public record Log(String name, List<Table> tables, List<String> warnings) {}
