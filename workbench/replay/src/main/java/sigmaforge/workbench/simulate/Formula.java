package sigmaforge.workbench.simulate;

import java.util.function.BiConsumer;
import sigmaforge.codegen.JavaSource;
import sigmaforge.targets.host.compile.Compilation;

/**
 * A generated function of a {@link TruthScope}.
 *
 * @param extras how many arguments it takes after those that all share
 * @param results how many values it gives
 */
public record Formula(JavaSource source, int extras, int results) {
    /** An instance for one thread, from a compilation that includes the source. */
    public BiConsumer<double[], double[]> load(Compilation compilation) {
        return compilation.newFunction(source);
    }
}
