package sigmaforge.workbench.choose;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import sigmaforge.codegen.FilterGenerator;
import sigmaforge.modeldsl.ModelReader;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.targets.host.compile.CompiledFilter;
import sigmaforge.workbench.choose.dataset.Dataset;
import sigmaforge.workbench.choose.dataset.ScenarioDataset;
import sigmaforge.workbench.rows.Row;
import sigmaforge.workbench.simulate.Truth;

class ReplicateScorerTest {
    private static final int RUNS = 32;

    /** The runs are all simulated before any is scored, as they are for every candidate but the first. */
    @Test
    void aLossThatDependsOnTheTruthIsJudgedByEachRunsOwn() {
        Model model = ModelReader.read("walk.ssm", """
                model Walk
                state x [cm] = 0 sd 100
                step {
                  next x = x sd 100
                }
                sensor probe {
                  z [cm] = x sd 100
                }
                scenario stroll {
                  duration 3 [s]
                  every 1 [s]
                  lost when x > 50 [cm] and t > 2.5 [s]
                }
                """, List.of()).model();
        Dataset dataset = ScenarioDataset.of(Truth.of(model, null), 1, RUNS, Dataset.Criterion.ERROR);
        List<Boolean> endsBeyond = new ArrayList<>();
        Row last = new Row(dataset.layout());
        for (int run = 0; run < RUNS; run++) {
            dataset.replicate(run).fill(last, 3);
            endsBeyond.add(last.values()[dataset.layout().truthStart()] > 50);
        }

        CompiledFilter filter = CompiledFilter.all(
                        List.of(FilterGenerator.generate(model, ModelReader.recipe("kf"), "walk")))
                .get(0);
        ReplicateScorer scorer = new ReplicateScorer(dataset, filter.newInstance(), Optional.empty());

        assertThat(IntStream.range(0, RUNS)
                        .mapToObj(run -> scorer.run(run).lost)
                        .toList())
                .isEqualTo(endsBeyond)
                .contains(true, false);
    }
}
