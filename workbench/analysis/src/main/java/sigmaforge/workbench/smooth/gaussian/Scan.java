package sigmaforge.workbench.smooth.gaussian;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import sigmaforge.workbench.parallel.WorkerPool;
import sigmaforge.workbench.parallel.WorkerPool.Task;

/**
 * A recursion as a parallel scan (Yaghoobi, Corenflos, Hassan and Särkkä). With far fewer cores than steps, the scan that
 * does least work is one of blocks: reduce each block to one element, combine those in turn, and then sweep each block
 * from its own start. The first block needs no summary and nor does the last, so p threads take p + 1 blocks.
 */
final class Scan {
    /** A recursion over positions. Each call may come on a thread of its own, for a block of its own. */
    interface Sweep {
        /** Does the work from one position up to another, and returns the Gaussian at the end. */
        double[] through(int from, int to, double[] gaussian);

        /** The same stretch as one element, which does not depend on the Gaussian. */
        double[] summary(int from, int to);

        /** The Gaussian at the end of that stretch. */
        double[] across(double[] summary, double[] gaussian);
    }

    private Scan() {}

    /** Returns the Gaussian after all the positions. */
    static double[] run(Sweep sweep, int positions, double[] start, int threads) {
        int blocks = Math.min(threads + 1, positions);
        if (threads == 1 || blocks < 3) {
            return sweep.through(0, positions, start);
        }
        int[] cuts = IntStream.rangeClosed(0, blocks)
                .map(block -> (int) ((long) positions * block / blocks))
                .toArray();
        List<Task<double[]>> sweeps = new ArrayList<>();
        try {
            List<Task<Optional<double[]>>> pending = IntStream.range(1, blocks - 1)
                    .mapToObj(block ->
                            WorkerPool.start(() -> unlessRefused(() -> sweep.summary(cuts[block], cuts[block + 1]))))
                    .toList();
            sweeps.add(WorkerPool.start(() -> sweep.through(0, cuts[1], start)));
            // A sweep overwrites what the summary of its block reads.
            List<Optional<double[]>> summaries =
                    pending.stream().map(Task::result).toList();
            double[] gaussian = sweeps.get(0).result();
            for (int block = 1; block < blocks; block++) {
                int own = block;
                double[] before = gaussian;
                sweeps.add(WorkerPool.start(() -> sweep.through(cuts[own], cuts[own + 1], before)));
                gaussian = (block < blocks - 1 ? summaries.get(block - 1) : Optional.<double[]>empty())
                        .flatMap(summary -> unlessRefused(() -> sweep.across(summary, before)))
                        .orElseGet(sweeps.get(own)::result);
            }
            sweeps.forEach(Task::result);
            return gaussian;
        } finally {
            sweeps.forEach(Task::await);
        }
    }

    /** An exact reading can leave a block with no summary, and a long unstable one overflows. The next then waits. */
    private static Optional<double[]> unlessRefused(Supplier<double[]> work) {
        try {
            return Optional.of(work.get());
        } catch (RefusedException e) {
            return Optional.empty();
        }
    }
}
