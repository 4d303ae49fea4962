package sigmaforge.workbench.compare;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.targets.host.files.FileFaults;
import sigmaforge.workbench.montecarlo.MonteCarloRunner;

/** A shard's exact sums as JSON, from which a merge gives the very figures of one undivided campaign. */
public final class ShardFile {
    private static final int VERSION = 1;
    private static final JsonMapper JSON = JsonMapper.builder()
            .enable(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES)
            .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();

    /** The stored form. A change to it, or to {@link Tally}, needs a new version and a reader for this one. */
    record Contents(
            int version, Plan plan, Shard shard, Bound bound, List<List<Double>> costs, List<List<double[]>> sums) {}

    private ShardFile() {}

    public static String text(Comparison comparison) {
        List<List<double[]>> sums =
                comparison.totals.stream().map(Totals::parts).toList();
        try {
            return JSON.writeValueAsString(
                    new Contents(VERSION, comparison.plan, comparison.shard, comparison.bound, comparison.costs, sums));
        } catch (JacksonException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Joins all the shards of one campaign, in any order. */
    public static Comparison merge(List<Path> files) {
        Contents first = read(files.get(0));
        Plan plan = first.plan();
        List<Totals> totals = Totals.of(plan);
        List<List<Double>> costs = new ArrayList<>();
        plan.filters().forEach(filter -> costs.add(new ArrayList<>()));
        Map<Integer, Path> seen = new HashMap<>();
        Bound bound = first.bound();
        for (Path file : files) {
            Contents stored = seen.isEmpty() ? first : read(file);
            if (!stored.plan().equals(plan)
                    || stored.shard().count() != first.shard().count()) {
                throw new BadInputException(
                        file + " and " + files.get(0) + " are shards of different campaigns: the model,"
                                + " filters, scenario, seed, runs, number of shards and release of Sigmaforge"
                                + " must all be the same");
            }
            Path earlier = seen.put(stored.shard().number(), file);
            if (earlier != null) {
                throw new BadInputException(earlier + " and " + file + " are both shard "
                        + stored.shard().number());
            }
            for (int i = 0; i < totals.size(); i++) {
                totals.get(i).addParts(stored.sums().get(i));
                costs.get(i).addAll(stored.costs().get(i));
            }
            bound = stored.shard().number() == 1 ? stored.bound() : bound;
        }
        List<String> missing = IntStream.rangeClosed(1, first.shard().count())
                .filter(number -> !seen.containsKey(number))
                .limit(20)
                .mapToObj(number -> number + "/" + first.shard().count())
                .toList();
        if (!missing.isEmpty()) {
            throw new BadInputException(
                    "the campaign is not complete; missing are shards " + String.join(", ", missing));
        }
        return new Comparison(plan, Shard.WHOLE, totals, costs, bound);
    }

    private static Contents read(Path file) {
        BadInputException damaged =
                new BadInputException(file + " is not a whole shard file, as compare --shard saves it");
        try (InputStream in = Files.newInputStream(file)) {
            JsonNode tree = JSON.readTree(in);
            if (tree.path("version").asInt() > VERSION) {
                throw new BadInputException(file + " is from a later release of Sigmaforge");
            }
            Contents stored = JSON.treeToValue(tree, Contents.class);
            if (stored == null || !isWhole(stored)) {
                throw damaged;
            }
            return stored;
        } catch (JacksonException e) {
            throw damaged;
        } catch (IOException e) {
            throw FileFaults.cannotRead(file, e);
        }
    }

    private static boolean isWhole(Contents stored) {
        int filters = stored.plan().filters().size();
        int size = MonteCarloRunner.GROUPS * new Tally(stored.plan()).size();
        return filters > 0
                && stored.costs().size() == filters
                && stored.sums().size() == filters
                && stored.sums().stream().allMatch(sums -> sums != null && sums.size() == size)
                && stored.sums().stream()
                        .flatMap(List::stream)
                        .allMatch(parts ->
                                Objects.nonNull(parts) && Arrays.stream(parts).allMatch(Double::isFinite));
    }
}
