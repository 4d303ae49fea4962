package sigmaforge.workbench.smooth.gaussian;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import sigmaforge.codegen.algorithm.function.Manifold;
import sigmaforge.targets.host.files.Numbers;
import sigmaforge.workbench.replay.Estimate;
import sigmaforge.workbench.report.Finding;
import sigmaforge.workbench.report.Report;
import sigmaforge.workbench.smooth.Smoothed;

/** A trajectory as the user sees it: by rows, in declared units, and with a summary of how it was found. */
final class SmoothedRows implements Smoothed {
    private final Trajectory trajectory;
    private final int threads;
    private final Optional<Convergence> convergence;
    private final double[] stateUnits;
    private final double[] errorUnits;

    SmoothedRows(Trajectory trajectory, int threads, Optional<Convergence> convergence) {
        this.trajectory = trajectory;
        this.threads = threads;
        this.convergence = convergence;
        Manifold states = trajectory.program().states();
        stateUnits = states.variables().stream()
                .flatMap(state ->
                        Collections.nCopies(state.type().size(), state.unit().scale()).stream())
                .mapToDouble(Double::doubleValue)
                .toArray();
        errorUnits =
                states.errorUnits().stream().mapToDouble(Double::doubleValue).toArray();
    }

    @Override
    public Estimate at(int row) {
        int node = trajectory.nodeOf(row);
        return new Estimate() {
            @Override
            public double state(int index) {
                return trajectory.mean(node, index) / stateUnits[index];
            }

            @Override
            public double covariance(int first, int second) {
                return trajectory.covariance(node, first, second) / (errorUnits[first] * errorUnits[second]);
            }
        };
    }

    @Override
    public List<String> lines() {
        String scan = threads > 1 ? ", as a parallel scan on " + threads + " threads" : "";
        List<String> lines = new ArrayList<>();
        lines.add("smoothed by the " + (convergence.isPresent() ? "iterated" : "RTS") + " smoother of "
                + trajectory.program().generated().recipe() + scan + "; statuses and NIS are the filter's");
        convergence.ifPresent(passes -> lines.addAll(passes.lines()));
        return lines;
    }

    @Override
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        if (trajectory.regated() > 0) {
            warnings.add("with late readings in their true places, the smoother gated "
                    + Numbers.count(trajectory.regated(), "reading") + " otherwise than the status says");
        }
        convergence.flatMap(Convergence::warning).ifPresent(warnings::add);
        return warnings;
    }

    @Override
    public void describe(Report report) {
        report.finding(new Finding(Finding.Level.NOTE, "The estimates are " + lines().get(0) + "."));
        warnings().forEach(warning -> report.finding(new Finding(Finding.Level.WARNING, warning)));
        convergence.ifPresent(passes -> passes.describe(report));
    }
}
