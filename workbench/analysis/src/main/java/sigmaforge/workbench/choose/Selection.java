package sigmaforge.workbench.choose;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import sigmaforge.codegen.algorithm.filter.Design;
import sigmaforge.codegen.support.Progress;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.workbench.choose.dataset.Dataset;
import sigmaforge.workbench.parallel.WorkerPool;

/**
 * Selects a recipe by successive elimination, in two stages: the methods, and then variations on the best of them. Each
 * round gives the remaining candidates equal work and drops those that are clearly worse, so that the work goes where
 * the question is still open.
 */
public final class Selection {
    /**
     * What to try, and how hard.
     *
     * @param recipes to try in place of the model's own
     * @param only whether to leave the catalogue out
     * @param tolerance in percent: a smaller difference counts for nothing
     * @param effort a factor on the work
     */
    public record Settings(
            List<String> recipes,
            boolean only,
            TimeBudget budget,
            OptionalDouble tolerance,
            double effort,
            WorkerPool pool) {}

    /** The guessed nanoseconds of the first stage. The second has half as many. */
    private static final double WORK = 12e9;

    private static final int ROUNDS = 5;

    /** The cheapest few run whatever they cost, so that there is always a choice. */
    private static final int ALWAYS_ADMITTED = 3;

    /** A guess from the operations is never this many times too high, nor is a first timing. */
    private static final double MARGIN = 10;

    /** A recipe of more than so many times the operations of another cannot be the cheaper. */
    private static final double CLOSE = 2;

    private static final double SAME_COST = 1.1;
    private static final int MAX_FINALISTS = 5;

    private final Dataset dataset;
    private final Settings settings;
    private final PairedTest pairedTest;
    private final CandidateRunner runner;
    private final Candidates catalogue;
    private final List<Candidate> candidates = new ArrayList<>();

    private Selection(Dataset dataset, Settings settings, Progress progress) {
        this.dataset = dataset;
        this.settings = settings;
        // Most of a reading's variance is the sensor's own, so the likelihood moves far less than the error.
        double percent = settings.tolerance().orElse(dataset.criterion() == Dataset.Criterion.ERROR ? 2 : 0.2);
        pairedTest = new PairedTest(dataset, Math.log1p(percent / 100));
        runner = new CandidateRunner(dataset, settings.pool(), progress);
        catalogue = new Candidates(dataset.layout().model(), new Workload(dataset), progress);
    }

    public static Choice run(Dataset dataset, Settings settings, Progress progress) {
        return new Selection(dataset, settings, progress).run();
    }

    private Choice run() {
        List<GeneratedRecipe> first = new ArrayList<>(catalogue.named(settings.recipes()));
        if (catalogue.isInverse() && (!dataset.isContinuous() || dataset.criterion() != Dataset.Criterion.ERROR)) {
            throw new BadInputException(
                    "an inverse filter is judged by the observer's estimates, so choose needs a log with them as its truth");
        }
        double work = WORK * settings.effort();
        first.addAll(settings.only() ? List.of() : catalogue.methods());
        stage("methods", first, work);
        if (!settings.only()) {
            stage("variations", catalogue.variations(leaders()), work / 2);
        }
        Optional<Candidate> pick = pick(work / 8);
        return new Choice(pairedTest, settings.budget(), candidates, pick, catalogue.omissions());
    }

    private void stage(String name, List<GeneratedRecipe> recipes, double work) {
        List<Candidate> admitted = runner.compiled(admitted(recipes, work / 2));
        candidates.addAll(admitted);
        double left = work;
        long cap = (long) Dataset.MIN_REPLICATES * (dataset.isContinuous() ? 1 : 2);
        for (int round = 1; round <= ROUNDS; round++, cap *= dataset.isContinuous() ? 2 : 4) {
            List<Candidate> active = having(one -> one.standing == Candidate.Standing.ACTIVE);
            int limit = round == ROUNDS ? dataset.replicates() : (int) Math.min(cap, dataset.replicates());
            Map<Candidate, Integer> targets = shares(active, limit, Math.max(left, work / 4) / (ROUNDS + 1 - round));
            left -= targets.entrySet().stream()
                    .mapToDouble(target -> (target.getValue() - target.getKey().replicates())
                            * target.getKey().replicateWork())
                    .sum();
            runner.run(name + ", " + active.size() + " in round " + round, targets);
            if (round == 1 && settings.budget().isSet()) {
                enforceBudget(admitted);
            }
            eliminate();
        }
    }

    /** From the cheapest up, as many as can run their first replicates within the work. */
    private List<GeneratedRecipe> admitted(List<GeneratedRecipe> recipes, double work) {
        List<GeneratedRecipe> admitted = new ArrayList<>();
        double left = work;
        for (GeneratedRecipe generated : recipes.stream()
                .sorted(Comparator.comparingDouble(GeneratedRecipe::stepWork))
                .toList()) {
            boolean mustRun = generated.isNamed() || candidates.size() + admitted.size() < ALWAYS_ADMITTED;
            if (!mustRun && generated.stepWork() > MARGIN * settings.budget().nanos()) {
                catalogue.leaveOut(generated.recipe(), "its operations put it far over the budget");
            } else if (!mustRun && Dataset.MIN_REPLICATES * generated.replicateWork() > left) {
                catalogue.leaveOut(generated.recipe(), Choice.TOO_SLOW);
            } else {
                admitted.add(generated);
                left -= Dataset.MIN_REPLICATES * generated.replicateWork();
            }
        }
        return admitted;
    }

    /** Equal work for each, up to so many replicates. What the cheap ones cannot use goes to the rest. */
    private Map<Candidate, Integer> shares(List<Candidate> active, int limit, double work) {
        Map<Candidate, Integer> targets = new LinkedHashMap<>();
        double left = work;
        for (Candidate candidate : active.stream()
                .sorted(Comparator.comparingDouble(one -> (limit - one.replicates()) * one.replicateWork()))
                .toList()) {
            double affordable =
                    candidate.replicates() + left / (active.size() - targets.size()) / candidate.replicateWork();
            int target = Math.max(
                    Math.max(Dataset.MIN_REPLICATES, candidate.replicates()), (int) Math.min(limit, affordable));
            targets.put(candidate, target);
            left -= (target - candidate.replicates()) * candidate.replicateWork();
        }
        return targets;
    }

    /** Before any is dropped, since a recipe that cannot be afforded must not put out one that can. */
    private void enforceBudget(List<Candidate> admitted) {
        double budget = settings.budget().nanos();
        runner.time(admitted);
        List<Candidate> near = admitted.stream()
                .filter(one -> one.cost > budget && one.cost < MARGIN * budget && one.stepWork() < 3 * budget)
                .toList();
        if (!near.isEmpty()) {
            runner.timeUntilSettled(near);
        }
        admitted.stream()
                .filter(one -> one.cost > budget)
                .forEach(one -> one.standing = Candidate.Standing.OVER_BUDGET);
    }

    private void eliminate() {
        for (Candidate one : byWork(having(Candidate::isEligible), Comparator.reverseOrder())) {
            List<Candidate> others = having(other -> other.isEligible() && !other.equals(one));
            if (others.stream().anyMatch(other -> pairedTest.isClearlyWorse(one, other))) {
                one.standing = Candidate.Standing.DROPPED;
            } else if (others.stream()
                    .anyMatch(other -> other.standing == Candidate.Standing.ACTIVE
                            && other.stepWork() <= one.stepWork()
                            && pairedTest.isMatchedBy(one, other))) {
                one.standing = Candidate.Standing.MATCHED;
            } else {
                one.standing = Candidate.Standing.ACTIVE;
            }
        }
    }

    /** The cheapest Gaussian method, the cheapest that no other of them beats, and the best of the other families. */
    private List<GeneratedRecipe> leaders() {
        List<Candidate> affordable = having(one -> one.standing != Candidate.Standing.OVER_BUDGET);
        List<Candidate> gaussian = byWork(
                affordable.stream().filter(one -> one.generated.isGaussian()).toList(), Comparator.naturalOrder());
        List<Candidate> sampling = pairedTest.unbeaten(
                affordable.stream().filter(one -> !one.generated.isGaussian()).toList());
        List<Candidate> leaders = new ArrayList<>(gaussian.subList(0, Math.min(1, gaussian.size())));
        pairedTest.unbeaten(gaussian).stream().findFirst().ifPresent(leaders::add);
        // Too few particles lose where more would win, so only an ensemble that was dropped is not varied.
        sampling.stream()
                .filter(one -> one.isEligible() || !(one.generated.design() instanceof Design.Ensemble))
                .limit(2)
                .forEach(leaders::add);
        return leaders.stream().distinct().map(one -> one.generated).toList();
    }

    /** No recipe is picked for having run too few replicates to be beaten, or for having been timed better than its rivals. */
    private Optional<Candidate> pick(double work) {
        runner.time(having(one -> Double.isInfinite(one.cost)));
        Set<Candidate> caughtUp = new HashSet<>();
        while (true) {
            List<Candidate> unbeaten =
                    byWork(pairedTest.unbeaten(having(Candidate::isEligible)), Comparator.naturalOrder());
            Optional<Candidate> cheapest = cheapest(unbeaten);
            if (cheapest.isEmpty()) {
                return cheapest;
            }
            Candidate pick = cheapest.get();
            List<Candidate> finalists = Stream.concat(
                            unbeaten.stream()
                                    .filter(one -> one.stepWork()
                                            <= CLOSE * unbeaten.get(0).stepWork())
                                    .limit(MAX_FINALISTS),
                            Stream.of(pick))
                    .distinct()
                    .toList();
            List<Candidate> behind = finalists.stream().filter(caughtUp::add).toList();
            if (!behind.isEmpty()) {
                int limit = candidates.stream()
                        .mapToInt(Candidate::replicates)
                        .max()
                        .orElseThrow();
                runner.run("the leaders", shares(behind, limit, work));
            } else if (finalists.stream().allMatch(one -> one.isSettled)) {
                return cheapest;
            } else {
                runner.timeUntilSettled(finalists);
            }
        }
    }

    /** Of those whose costs are too close to tell apart, the one of fewest operations. */
    private static Optional<Candidate> cheapest(List<Candidate> byWork) {
        double least = byWork.stream().mapToDouble(one -> one.cost).min().orElse(0);
        return byWork.stream().filter(one -> one.cost <= SAME_COST * least).findFirst();
    }

    private List<Candidate> having(Predicate<Candidate> test) {
        return candidates.stream().filter(test).toList();
    }

    private static List<Candidate> byWork(List<Candidate> some, Comparator<Double> order) {
        return some.stream()
                .sorted(Comparator.comparing(Candidate::stepWork, order))
                .toList();
    }
}
