package sigmaforge.workbench.choose;

import sigmaforge.codegen.GeneratedFilter;
import sigmaforge.codegen.algorithm.filter.GaussianDesign;
import sigmaforge.modeldsl.model.Flow;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.runtime.filter.Stepping;
import sigmaforge.workbench.choose.dataset.Dataset;
import sigmaforge.workbench.replay.ModelStepping;
import sigmaforge.workbench.rows.Row;

/**
 * The calls of a typical replicate, from which a recipe's work is guessed. The selection shares out this work and not time, so
 * that its replicates, and every figure but the costs, follow from the seed alone.
 */
final class Workload {
    private static final double NANOS_PER_OPERATION = 0.4;
    private static final double NANOS_PER_FUNCTION = 15;
    private static final double NANOS_PER_ROW = 40;

    private final Model model;
    private final double[] readings;
    private final double scoring;
    private double ticks;
    private double steps;

    Workload(Dataset dataset) {
        model = dataset.layout().model();
        readings = new double[dataset.layout().sensorCount()];
        int replicates = dataset.isContinuous() ? dataset.replicates() : 1;
        Stepping stepping = ModelStepping.of(model);
        Row row = new Row(dataset.layout());
        double now = 0;
        double rows = 0;
        for (int replicate = 0; replicate < replicates; replicate++) {
            Dataset.Replicate own = dataset.replicate(replicate);
            for (int i = 0; i < own.size(); i++) {
                own.fill(row, i);
                rows += 1.0 / replicates;
                if (row.seconds() > now && !row.isTruthOnly() && row.sampledUntil() >= row.nanos()) {
                    ticks += 1.0 / replicates;
                    steps += Math.min(Stepping.MAX_STEPS, stepping.count(now, row.seconds() - now)) / replicates;
                    now = row.seconds();
                }
                for (int sensor = 0; sensor < readings.length; sensor++) {
                    readings[sensor] += row.hasReading(sensor) ? 1.0 / replicates : 0;
                }
            }
        }
        ticks = ticks > 0 ? ticks : rows;
        double n = Variable.errorSize(model.stateVariables());
        boolean isThinned = !dataset.isContinuous() && dataset.criterion() == Dataset.Criterion.ERROR;
        scoring = NANOS_PER_ROW * rows * n
                + (isThinned ? Math.min(rows, ReplicateScorer.SCORED_ROWS) : rows) * (100 + 5 * n * n + n * n * n / 4);
    }

    GeneratedRecipe generated(String recipe, GeneratedFilter filter, boolean isNamed) {
        boolean isExact =
                model.step().flow().filter(Flow::linear).isPresent() && filter.design() instanceof GaussianDesign;
        double work = (isExact ? ticks : steps) * nanos(filter.costs().get(0));
        for (int sensor = 0; sensor < readings.length; sensor++) {
            work += readings[sensor] * nanos(filter.costs().get(1 + sensor));
        }
        return new GeneratedRecipe(recipe, filter, isNamed, work / ticks, work + scoring);
    }

    private static double nanos(GeneratedFilter.Cost cost) {
        return 10 + NANOS_PER_OPERATION * (double) cost.arithmetic() + NANOS_PER_FUNCTION * (double) cost.functions();
    }
}
