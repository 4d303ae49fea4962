package sigmaforge.workbench.bound;

/** The bound does not exist for this scenario, for the reason in the message. */
public final class NoBoundException extends RuntimeException {
    private static final long serialVersionUID = 1;

    NoBoundException(String reason) {
        super(reason);
    }
}
