package sigmaforge.hil.bench.link;

import java.util.Optional;

/** A device as the bench finds it: an image that it starts, or an address where one is running. */
public interface Endpoint extends AutoCloseable {
    /** What a process that the bench started cost. */
    record Footprint(long readyNanoseconds, long residentBytes) {}

    /** Connects. A device that the bench started is killed first if it is running, and started anew. */
    Connection connect();

    String name();

    /** How the device ended and what it last said, as far as is known: empty, or text to follow a sentence. */
    default String failureDetails() {
        return "";
    }

    default Optional<Footprint> footprint() {
        return Optional.empty();
    }

    @Override
    default void close() {}
}
