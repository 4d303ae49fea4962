package sigmaforge.tools.cli.host;

import sigmaforge.modeldsl.diagnostics.BadInputException;

/** Checks of the values that options are given. */
final class Usage {
    private static final int MAX_THREADS = 4096;

    private Usage() {}

    static void require(boolean holds, String rule) {
        if (!holds) {
            throw new BadInputException(rule);
        }
    }

    static void requireThreads(int threads) {
        require(threads >= 1 && threads <= MAX_THREADS, "--threads must be from 1 to " + MAX_THREADS);
    }
}
