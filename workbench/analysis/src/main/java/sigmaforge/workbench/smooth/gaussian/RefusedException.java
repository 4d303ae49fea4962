package sigmaforge.workbench.smooth.gaussian;

import sigmaforge.runtime.Status;
import sigmaforge.targets.host.files.Numbers;
import sigmaforge.workbench.replay.Outcomes;
import sigmaforge.workbench.rows.Records;

/** An offline routine's refusal at a node. The caller that knows the node's time words it for the user. */
public final class RefusedException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final int node;
    private final Status status;

    RefusedException(int node, Status status) {
        super(null, null, false, false);
        this.node = node;
        this.status = status;
    }

    /** When and why, given each node's time in its first field. */
    String explained(Records times) {
        return Numbers.rounded(times.get(node, 0), 9) + " s after the prior: " + status + " (" + Outcomes.cause(status)
                + ")";
    }
}
