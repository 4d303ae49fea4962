package sigmaforge.workbench.smooth.particle;

import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import sigmaforge.workbench.parallel.WorkerPool;

/** The generated functions, which have scratch memory, loaded once for each thread of a pool. */
record Workers(WorkerPool pool, List<LoadedFunctions> functions) {
    Workers(int threads, Supplier<LoadedFunctions> load) {
        this(new WorkerPool(threads), Stream.generate(load).limit(threads).toList());
    }

    /** Those of the calling thread. */
    LoadedFunctions own() {
        return functions.get(0);
    }

    void forEach(int count, ObjIntConsumer<LoadedFunctions> job) {
        pool.forEach(count, (index, worker) -> job.accept(functions.get(worker), index));
    }
}
