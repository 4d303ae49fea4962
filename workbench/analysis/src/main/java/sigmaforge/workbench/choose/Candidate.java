package sigmaforge.workbench.choose;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import sigmaforge.targets.host.compile.CompiledFilter;

/** A compiled recipe, with all that is known of it so far. */
final class Candidate {
    /** Whether it still runs replicates, or else why not. */
    enum Standing {
        ACTIVE,
        /** Another clearly beats it. */
        DROPPED,
        /** A recipe of fewer operations is as good, so far. */
        MATCHED,
        OVER_BUDGET
    }

    final GeneratedRecipe generated;
    final CompiledFilter filter;
    final List<ReplicateScore> scores = new ArrayList<>();
    Standing standing = Standing.ACTIVE;

    /** The least nanoseconds that a step was measured to take. */
    double cost = Double.POSITIVE_INFINITY;

    /** Whether the cost was measured until the JIT made it no less. */
    boolean isSettled;

    /** On a log, the filter where its last replicate left it. */
    @Nullable
    ReplicateScorer scorer;

    Candidate(GeneratedRecipe generated, CompiledFilter filter) {
        this.generated = generated;
        this.filter = filter;
    }

    String recipe() {
        return generated.recipe();
    }

    double stepWork() {
        return generated.stepWork();
    }

    double replicateWork() {
        return generated.replicateWork();
    }

    int replicates() {
        return scores.size();
    }

    /** Whether it may be picked, and may beat others. */
    boolean isEligible() {
        return standing == Standing.ACTIVE || standing == Standing.MATCHED;
    }

    long lost() {
        return scores.stream().filter(replicate -> replicate.lost).count();
    }

    /** The mean NEES or NIS over what it should be. */
    double consistency() {
        return sum(replicate -> replicate.statistic) / sum(replicate -> replicate.degreesOfFreedom);
    }

    double rmse(int component) {
        return ReplicateScore.rmse(scores, component);
    }

    private double sum(ToDoubleFunction<ReplicateScore> figure) {
        return scores.stream().mapToDouble(figure).sum();
    }
}
