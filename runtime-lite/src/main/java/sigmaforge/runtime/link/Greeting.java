package sigmaforge.runtime.link;

/** The places of the words in a greeting, and the bits of its flags. */
public final class Greeting {
    public static final int VERSION = 0;
    public static final int FINGERPRINT = 1;
    public static final int LAST_SEQUENCE = 2;
    public static final int FRAME_LIMIT = 3;
    public static final int FLAGS = 4;
    /** The filter's six sizes follow the flags. The bench has no use for them, since it compares the fingerprint. */
    public static final int WORDS = 11;

    /** The device started from a checkpoint. */
    public static final long RESUMED = 1;

    /** The device runs under an emulator, so its timings say nothing about a board. */
    public static final long EMULATED = 2;

    /** The device runs without a JIT. */
    public static final long INTERPRETED = 4;

    /** The device's allocation meter saw a deliberate allocation at start. */
    public static final long METERED = 8;

    /** The device knows {@link Operation#RECOVERIES} and {@link Operation#PROTECTIONS}, which release 0.1.0 refuses. */
    public static final long COUNTS_PROTECTIONS = 16;

    private Greeting() {}
}
