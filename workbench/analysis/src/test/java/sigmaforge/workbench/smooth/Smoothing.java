package sigmaforge.workbench.smooth;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sigmaforge.codegen.offline.smoother.SmootherGenerator;
import sigmaforge.codegen.support.Progress;
import sigmaforge.modeldsl.ModelReader;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.testing.Project;
import sigmaforge.workbench.log.LogSource;
import sigmaforge.workbench.log.Mapping;
import sigmaforge.workbench.rows.RowSource;
import sigmaforge.workbench.rows.StoredRows;
import sigmaforge.workbench.smooth.gaussian.GaussianSmoother;
import sigmaforge.workbench.smooth.gaussian.IteratedSmoother;
import sigmaforge.workbench.smooth.gaussian.Trajectory;

/** Short ways to make smoothers and their rows. */
final class Smoothing {
    static final LongConsumer UNSEEN = done -> {};

    private Smoothing() {}

    /** One for each recipe, from one call of javac. */
    static List<GaussianSmoother> of(Model model, boolean iterates, String... recipes) {
        return GaussianSmoother.all(
                IntStream.range(0, recipes.length)
                        .mapToObj(i -> SmootherGenerator.generate(
                                model, ModelReader.recipe(recipes[i]), iterates, "smoothers.of" + i, Progress.UNSEEN))
                        .toList(),
                GaussianSmoother.Options.PLAIN);
    }

    static GaussianSmoother on(int threads, GaussianSmoother smoother) {
        return smoother.with(new GaussianSmoother.Options(0, 0, threads));
    }

    static Trajectory iterated(GaussianSmoother smoother, StoredRows rows, int passes) {
        IteratedSmoother iterated = smoother.iterated(rows, UNSEEN);
        IntStream.range(0, passes).forEach(pass -> iterated.pass());
        return iterated.trajectory();
    }

    /** A log whose prior is at time 0. */
    static StoredRows rows(Model model, String csv) {
        Mapping mapping = new Mapping();
        mapping.option("start", "0");
        try (RowSource source = LogSource.open(
                model,
                List.of(Path.of("-")),
                mapping,
                new ByteArrayInputStream(csv.getBytes(StandardCharsets.UTF_8)))) {
            return StoredRows.read(source);
        }
    }

    static String csv(String header, List<double[]> rows) {
        return rows.stream()
                .map(row -> Arrays.stream(row).mapToObj(Double::toString).collect(Collectors.joining(",")))
                .collect(Collectors.joining("\n", header + "\n", "\n"));
    }

    static Model example(String name) {
        return ModelReader.read(Project.root().resolve("examples/" + name + ".ssm"), List.of())
                .model();
    }

    /** Holds two results for the same rows to each other. */
    static void assertSame(Model model, int rows, Trajectory actual, Trajectory expected, double tolerance) {
        int size = Variable.size(model.stateVariables());
        int n = Variable.errorSize(model.stateVariables());
        double worst = 0;
        for (int row = 0; row < rows; row++) {
            int node = actual.nodeOf(row);
            int other = expected.nodeOf(row);
            for (int i = 0; i < size; i++) {
                worst = Math.max(worst, Math.abs(actual.mean(node, i) - expected.mean(other, i)));
            }
            for (int i = 0; i < n * n; i++) {
                worst = Math.max(
                        worst,
                        Math.abs(actual.covariance(node, i / n, i % n) - expected.covariance(other, i / n, i % n)));
            }
        }
        assertThat(worst).isLessThan(tolerance);
    }
}
