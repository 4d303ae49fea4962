package sigmaforge.codegen.recipe;

import java.util.List;
import java.util.function.Function;
import sigmaforge.codegen.support.Progress;

/**
 * One line of the catalogue.
 *
 * @param paper where it is described
 * @param parameters in the order of the recipe's canonical text, on which fingerprints depend
 * @param make what the name stands for, given its arguments
 */
public record Entry<T>(
        String name, String summary, String paper, List<Parameter> parameters, Function<Arguments, T> make) {
    /** What the name stands for when it is written with no arguments. */
    public T byDefault() {
        return make.apply(new Arguments(name, List.of(), parameters, Progress.UNSEEN));
    }

    /** The name with the default of every argument. */
    public String defaultText() {
        return new Arguments(name, List.of(), parameters, Progress.UNSEEN).text();
    }
}
