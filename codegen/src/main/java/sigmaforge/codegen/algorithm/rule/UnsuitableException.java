package sigmaforge.codegen.algorithm.rule;

import sigmaforge.modeldsl.diagnostics.Diagnostic;
import sigmaforge.modeldsl.diagnostics.Location;

/** A method cannot serve this model. The generator reports it at the place where the method was chosen. */
public final class UnsuitableException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final String help;

    /** The reason, and the nearest choice that works. */
    public UnsuitableException(String reason, String help) {
        super(reason);
        this.help = help;
    }

    public Diagnostic at(Location choice) {
        return Diagnostic.error(choice, String.valueOf(getMessage()), help);
    }
}
