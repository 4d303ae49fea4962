package sigmaforge.codegen.algorithm.filter;

import sigmaforge.codegen.program.Buffer;
import sigmaforge.codegen.program.Slot;

/** The fields of {@link sigmaforge.runtime.filter.AbstractEstimator} that routines read and write. */
public final class Memory {
    public static final Buffer.Named STATE = new Buffer.Named("state");
    public static final Buffer.Named UNCERTAINTY = new Buffer.Named("uncertainty");
    public static final Buffer.Named INPUTS = new Buffer.Named("inputs");
    public static final Buffer.Named PARAMS = new Buffer.Named("params");

    public static final Buffer.Named READING = new Buffer.Named("reading");
    public static final Buffer.Named INNOVATIONS = new Buffer.Named("innovations");
    public static final Buffer.Named STAGING = new Buffer.Named("staging");

    static final Slot TIME = new Buffer.Scalar("t").at(0);
    static final Slot DT = new Buffer.Scalar("dt").at(0);
    static final Slot GATE_OPEN = new Buffer.Scalar("gateOpen").at(0);
    public static final Slot INFLATION = new Buffer.Scalar("inflation").at(0);

    static final Slot RISK_SKIPS = new Buffer.Scalar("skippedRiskSteps").at(0);

    private Memory() {}
}
