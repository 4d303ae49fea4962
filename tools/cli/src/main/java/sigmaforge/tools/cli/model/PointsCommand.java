package sigmaforge.tools.cli.model;

import java.nio.file.Path;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import sigmaforge.codegen.algorithm.filter.Design;
import sigmaforge.codegen.algorithm.rule.Point;
import sigmaforge.codegen.algorithm.rule.PointSet;
import sigmaforge.codegen.algorithm.rule.Profile;
import sigmaforge.codegen.recipe.Catalogue;
import sigmaforge.modeldsl.ModelReader;
import sigmaforge.targets.host.files.Numbers;
import sigmaforge.targets.host.files.WholeFile;
import sigmaforge.tools.cli.terminal.Subcommand;
import sigmaforge.workbench.text.CsvOutput;

/** {@code sigmaforge points}. */
@Command(
        name = "points",
        description = "Writes a rule's points and weights for N(0, I) as CSV.",
        footer = "%nExample: sigmaforge points 'cqkf(order=2)' --dim 3")
public final class PointsCommand extends Subcommand implements Runnable {
    @Parameters(index = "0", paramLabel = "RECIPE", description = "A method that has points, with its arguments.")
    String recipe;

    @Option(names = "--dim", paramLabel = "N", required = true, description = "The number of dimensions.")
    int dimension;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "By default standard output.")
    @Nullable
    Path output;

    @Override
    public void run() {
        require(
                dimension >= 1 && dimension <= Profile.MAX_DIMENSION,
                "--dim must be from 1 to " + Profile.MAX_DIMENSION);
        Design design = Catalogue.resolve(ModelReader.recipe(recipe), terminal().preparation())
                .design();
        try (WholeFile file = terminal().result(output)) {
            PointSet set = design.points(dimension);
            write(set, new CsvOutput(file));
            file.commit();
            terminal().err().println(summary(set, design.method().orElseThrow().profile()));
            design.method()
                    .orElseThrow()
                    .profile()
                    .note()
                    .lines()
                    .forEach(terminal().err()::println);
        }
    }

    private static void write(PointSet set, CsvOutput csv) {
        csv.text("weight");
        csv.text("covariance_weight");
        IntStream.range(0, set.dimension()).forEach(axis -> csv.text("x" + axis));
        csv.endRow();
        for (Point point : set.points()) {
            csv.number(point.weight());
            csv.number(point.covarianceWeight());
            point.at().forEach(csv::number);
            csv.endRow();
        }
    }

    /** Weights whose sizes sum to about 1 are no proof of safety if a negative one lies far out, so both are given. */
    private static String summary(PointSet set, Profile profile) {
        return Numbers.count(set.points().size(), "point")
                + ", degree " + profile.degree().applyAsInt(set.dimension())
                + ", sum of absolute weights " + Numbers.rounded(set.absoluteWeight(), 5)
                + ", largest radius " + Numbers.rounded(set.largestRadius(), 5);
    }
}
