package sigmaforge.modeldsl.syntax;

import java.util.List;
import sigmaforge.modeldsl.diagnostics.Location;

/**
 * A parsed model file.
 *
 * @param words the tokens of the statements that define the filter, which leaves out the recipe and the scenarios
 */
public record ModelText(Location start, List<ModelStatement> statements, List<TextRange> regions, List<String> words) {}
