package sigmaforge.testing.gallery;

import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;

/**
 * A call to a filter as a row of numbers: its kind, an index, a number, and then any array argument. Making one
 * touches no class but the filter's, so that a meter sees only what the filter allocates.
 */
public final class Calls {
    public static final int INPUT = 0;
    public static final int PARAM = 1;
    public static final int PREDICT = 2;
    public static final int UPDATE = 3;
    public static final int LATE = 4;
    public static final int STATE = 5;
    public static final int COVARIANCE = 6;
    public static final int SAVE = 7;
    public static final int RESTORE = 8;

    /** Where the array argument starts. */
    public static final int VALUES = 3;

    private Calls() {}

    public static double[] of(int kind, int index, double number, double... values) {
        double[] call = new double[VALUES + values.length];
        call[0] = kind;
        call[1] = index;
        call[2] = number;
        System.arraycopy(values, 0, call, VALUES, values.length);
        return call;
    }

    public static Status make(double[] call, Estimator filter, double[] snapshot) {
        int index = (int) call[1];
        return switch ((int) call[0]) {
            case INPUT -> filter.setInput(index, call[2]);
            case PARAM -> filter.setParam(index, call[2]);
            case PREDICT -> filter.predict(call[2]);
            case UPDATE -> filter.update(index, call, VALUES);
            case LATE -> filter.updateLate(index, call[2], call, VALUES);
            case STATE -> filter.setState(call, VALUES);
            case COVARIANCE -> filter.setCovariance(call, VALUES);
            case SAVE -> filter.save(snapshot, index);
            default -> filter.restore(snapshot, index);
        };
    }
}
