package sigmaforge.workbench.choose;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import sigmaforge.targets.host.compile.CompiledFilter;

/** A recipe in the race, with all that is known of it so far. */
final class Candidate {
    /** Why it runs no more laps, unless it still does. */
    enum Standing {
        RACING,
        /** Another clearly beats it. */
        DROPPED,
        /** A recipe of fewer operations is as good, so far. */
        MATCHED,
        OVER_BUDGET
    }

    final GeneratedRecipe generated;
    final CompiledFilter filter;
    final List<Marks> marks = new ArrayList<>();
    Standing standing = Standing.RACING;

    /** The least nanoseconds that a step was measured to take. */
    double cost = Double.POSITIVE_INFINITY;

    /** Whether the cost was measured until the JIT made it no less. */
    boolean isSettled;

    /** On a continuous course, the filter where its last lap left it. */
    @Nullable
    Runner runner;

    Candidate(GeneratedRecipe generated, CompiledFilter filter) {
        this.generated = generated;
        this.filter = filter;
    }

    String recipe() {
        return generated.recipe();
    }

    int replicates() {
        return marks.size();
    }

    /** Whether it may be picked, and may beat others. */
    boolean contends() {
        return standing == Standing.RACING || standing == Standing.MATCHED;
    }

    long lost() {
        return marks.stream().filter(replicate -> replicate.lost).count();
    }

    /** The mean NEES or NIS over what it should be. */
    double consistency() {
        return sum(replicate -> replicate.statistic) / sum(replicate -> replicate.degreesOfFreedom);
    }

    double rmse(int component) {
        return Marks.rmse(marks, component);
    }

    private double sum(ToDoubleFunction<Marks> figure) {
        return marks.stream().mapToDouble(figure).sum();
    }
}
