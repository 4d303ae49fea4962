package sigmaforge.runtime.filter;

import sigmaforge.runtime.Estimator;

/** Lets a tool set a filter's inputs and predict, look at the result, and then have the filter as it was. */
public final class Excursion {

    private final Estimator filter;
    private final double[] saved;

    public Excursion(Estimator filter) {
        this.filter = filter;
        // A history can be thousands of times the size of the rest, so a generated filter's is only left alone.
        saved = new double[filter instanceof Recursion generated ? generated.undoSize() : filter.snapshotSize()];
    }

    public void leave() {
        if (filter instanceof FixedLagSmoother generated) {
            generated.markUndo(saved);
            generated.onExcursion = true;
        } else {
            filter.save(saved, 0);
        }
    }

    public void comeBack() {
        if (filter instanceof FixedLagSmoother generated) {
            generated.undo(saved);
            generated.onExcursion = false;
            generated.smoothingIsCurrent = false;
        } else {
            filter.restore(saved, 0);
        }
    }
}
