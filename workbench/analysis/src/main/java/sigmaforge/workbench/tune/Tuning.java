package sigmaforge.workbench.tune;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.targets.host.files.Numbers;
import sigmaforge.workbench.replay.Consistency;
import sigmaforge.workbench.replay.ErrorStatistics;
import sigmaforge.workbench.replay.Summary;
import sigmaforge.workbench.text.TextTable;
import sigmaforge.workbench.tune.objective.FilterObjective;
import sigmaforge.workbench.tune.objective.Objective;
import sigmaforge.workbench.tune.objective.Recording;
import sigmaforge.workbench.tune.objective.TunedParam;
import sigmaforge.workbench.tune.search.FittedValues;
import sigmaforge.workbench.tune.search.Metropolis;

/**
 * A tuning's result.
 *
 * @param objective what was minimised
 * @param history its lowest value so far, after each trial
 * @param before a replay of each recording under the old values
 * @param after the same under the new ones
 */
public record Tuning(
        Problem problem,
        FilterObjective filter,
        Objective objective,
        FittedValues estimate,
        Optional<Metropolis.Chain> chain,
        List<Double> history,
        List<Summary> before,
        List<Summary> after,
        List<String> warnings) {
    private static final int FEWEST_DIGITS = 6;

    /** What was tuned, and on what. */
    public record Problem(
            Model model,
            String recipe,
            TuningSettings settings,
            List<TunedParam> unknowns,
            List<Recording> recordings) {}

    /** A line {@code name = value ± sd} for each unknown, in its declared unit. */
    public List<String> lines() {
        return IntStream.range(0, problem.unknowns().size())
                .mapToObj(i -> problem.unknowns().get(i).name() + " = " + formatted(i, 1) + " ± "
                        + Numbers.rounded(estimate.sds()[i]))
                .toList();
    }

    /** An unknown times a factor, to a hundredth of its standard error or better, and never rounded out of its bounds. */
    String formatted(int i, double factor) {
        TunedParam unknown = problem.unknowns().get(i);
        double value = estimate.values()[i];
        double needed = value == unknown.start() ? 15 : StrictMath.log10(Math.abs(value) / estimate.sds()[i]) + 4;
        for (int digits = (int) Math.min(15, needed > FEWEST_DIGITS ? needed : FEWEST_DIGITS); digits <= 15; digits++) {
            String text = Numbers.rounded(value * factor, digits).replaceFirst("\\.?0+e", "e");
            double read = Double.parseDouble(text) / factor;
            if (read >= unknown.min() && read <= unknown.max()) {
                return text;
            }
        }
        return Numbers.exact(value * factor);
    }

    /** What was read, what was found, and how a replay changes. */
    public List<String> summary() {
        List<String> lines = new ArrayList<>();
        for (int i = 0; i < after.size(); i++) {
            String indent = after.size() > 1 ? "  " : "";
            if (after.size() > 1) {
                lines.add("recording " + (i + 1) + " of " + after.size() + ", from the prior:");
            }
            problem.recordings().get(i).description().forEach(line -> lines.add(indent + line));
            changes(i)
                    .rows()
                    .forEach(cells -> lines.add(indent + cells.get(0) + " " + cells.get(1) + " -> " + cells.get(2)
                            + (cells.get(3).isEmpty() ? "" : " where " + cells.get(3) + " is expected")));
        }
        lines.add(outcome());
        return lines;
    }

    String outcome() {
        if (chain.isPresent()) {
            return "posterior mean and sd of "
                    + Numbers.count(problem.settings().samples(), "draw") + ", with "
                    + Math.round(100 * chain.get().rate()) + " % of proposals accepted";
        }
        return quantity() + " " + Numbers.rounded(history.get(0), 9) + " -> "
                + Numbers.rounded(history.get(history.size() - 1), 9) + " in "
                + Numbers.count(
                        history.size(), problem.settings().method() == TuningSettings.Method.EM ? "cycle" : "trial");
    }

    /** What the objective is called. */
    String quantity() {
        String prior = problem.settings().priors().isEmpty() ? "" : " with the priors";
        return switch (problem.settings().fit()) {
                    case READINGS ->
                        "negative log-likelihood"
                                + (problem.settings().method() == TuningSettings.Method.ITERATED
                                        ? " at the smoother's fixed point"
                                        : "");
                    case ERROR -> "negative log-likelihood of the errors";
                    case TRUTH -> "negative log-likelihood of the truth";
                }
                + prior;
    }

    /** A recording's figures under the old values and the new. */
    TextTable changes(int recording) {
        Summary old = before.get(recording);
        Summary now = after.get(recording);
        List<List<String>> rows = new ArrayList<>();
        for (int i = 0; i < now.readings().size(); i++) {
            Summary.Readings was = old.readings().get(i);
            Summary.Readings is = now.readings().get(i);
            if (is.nis().count() > 0) {
                rows.add(change(is.sensor().name() + ": mean NIS", was.nis(), is.nis()));
            }
            if (was.outcomes().refused() + is.outcomes().refused() > 0) {
                rows.add(List.of(
                        is.sensor().name() + ": refused",
                        Numbers.count(was.outcomes().refused()),
                        Numbers.count(is.outcomes().refused()),
                        ""));
            }
        }
        for (ErrorStatistics.Rmse is : now.accuracy().rmse()) {
            old.accuracy().rmse().stream()
                    .filter(was -> was.name().equals(is.name()))
                    .forEach(was -> rows.add(List.of("RMSE " + is.name(), was.amount(), is.amount(), "")));
        }
        if (now.accuracy().nees().count() > 0) {
            rows.add(change("mean NEES", old.accuracy().nees(), now.accuracy().nees()));
        }
        return new TextTable(List.of("figure", "before", "tuned", "expected"), rows);
    }

    private static List<String> change(String name, Consistency before, Consistency after) {
        return List.of(
                name, Numbers.rounded(before.mean()), Numbers.rounded(after.mean()), Numbers.rounded(after.expected()));
    }
}
