package sigmaforge.runtime.device;

import sigmaforge.runtime.link.Greeting;

/** What a device knows of its own running, as the greeting and the health operation report it. */
final class Vitals {
    /** In place of a sequence number, while no checkpoint is on the disk. */
    static final long NO_CHECKPOINT = -1;

    long flags;
    int lastSequence;
    long stepNanoseconds;
    long emptyStepNanoseconds;
    long damagedFrames;
    long repeatedCommands;
    long allocatedBytes;
    long collections;
    volatile long checkpointSequence = NO_CHECKPOINT;

    private final Runtime runtime = Runtime.getRuntime();
    private long used;

    @SuppressWarnings("UnusedVariable") // A field, so that no compiler can remove the allocation.
    private volatile Object control = this;

    /** Adds a filter call from start to end. Timing nothing just before it shows what the clock and the machine add. */
    void addStep(long before, long start, long end) {
        stepNanoseconds += end - start;
        emptyStepNanoseconds += start - before;
    }

    /** Checks the meter against a deliberate allocation, and sets it to 0. */
    void startMeter() {
        // With thread-local allocation buffers the heap's fill hides small objects, and would show a false 0.
        control = new long[2];
        meter();
        allocatedBytes = 0;
        control = new long[2];
        meter();
        flags |= allocatedBytes > 0 && allocatedBytes < 1024 ? Greeting.METERED : 0;
        allocatedBytes = 0;
        collections = 0;
    }

    /** Adds what the whole process has allocated since the last call. */
    void meter() {
        long now = runtime.totalMemory() - runtime.freeMemory();
        if (now < used) {
            collections++;
        } else {
            allocatedBytes += now - used;
        }
        used = now;
    }
}
