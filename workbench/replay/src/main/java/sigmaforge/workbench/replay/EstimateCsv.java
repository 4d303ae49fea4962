package sigmaforge.workbench.replay;

import java.io.Writer;
import java.util.List;
import sigmaforge.modeldsl.model.Component;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Sensor;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.runtime.Estimator;
import sigmaforge.targets.host.files.Numbers;
import sigmaforge.workbench.rows.Row;
import sigmaforge.workbench.text.CsvOutput;

/** Writes a line for each row: the time, the states, their standard deviations, and each sensor's status and NIS. */
public final class EstimateCsv implements Replay.Observer {
    private static final String LAGGED = "lagged.";

    private final CsvOutput csv;
    private final boolean covariance;
    private final boolean lagged;
    private final List<Variable> states;
    private final List<Component> errors;
    private final int stateSize;
    private final int sensorCount;

    /** Writes the header. With {@code covariance}, lines end with the upper triangle of the covariance. */
    public EstimateCsv(Model model, Writer out, boolean covariance) {
        this(model, out, covariance, false);
    }

    /** With {@code lagged}, the same then follows for the filter's lagged estimate, after its age in seconds. */
    public EstimateCsv(Model model, Writer out, boolean covariance, boolean lagged) {
        this.csv = new CsvOutput(out);
        this.covariance = covariance;
        this.lagged = lagged;
        this.states = model.stateVariables();
        this.errors = Component.of(states);
        this.stateSize = Variable.size(states);
        this.sensorCount = model.sensors().size();
        csv.text("t");
        nameStates("");
        for (Sensor sensor : model.sensors()) {
            csv.text(sensor.name() + ".status");
            csv.text(sensor.name() + ".nis");
        }
        nameCovariances("");
        if (lagged) {
            csv.text(LAGGED + "dt");
            nameStates(LAGGED);
            nameCovariances(LAGGED);
        }
        csv.endRow();
    }

    private void nameStates(String prefix) {
        for (Variable state : states) {
            for (int i = 0; i < state.type().size(); i++) {
                csv.text(prefix + state.componentName(i));
            }
        }
        errors.forEach(error -> csv.text(prefix + error.name() + ".sd"));
    }

    private void nameCovariances(String prefix) {
        for (int i = 0; covariance && i < errors.size(); i++) {
            for (int j = i; j < errors.size(); j++) {
                csv.text(prefix + "cov." + errors.get(i).name() + "."
                        + errors.get(j).name());
            }
        }
    }

    @Override
    public void after(Row row, Replay replay) {
        csv.numeral(row.time());
        writeStates(replay.estimate());
        for (int sensor = 0; sensor < sensorCount; sensor++) {
            csv.text(row.hasReading(sensor) ? replay.reading(sensor).name() : "");
            csv.number(replay.nis(sensor));
        }
        writeCovariances(replay.estimate());
        if (lagged) {
            Estimator filter = replay.filter();
            csv.numeral(Numbers.seconds(Math.round(filter.time() * 1e9) - Math.round(filter.laggedTime() * 1e9)));
            writeStates(Estimate.lagged(filter));
            writeCovariances(Estimate.lagged(filter));
        }
        csv.endRow();
    }

    private void writeStates(Estimate estimate) {
        for (int i = 0; i < stateSize; i++) {
            csv.number(estimate.state(i));
        }
        for (int i = 0; i < errors.size(); i++) {
            csv.number(Math.sqrt(estimate.covariance(i, i)));
        }
    }

    private void writeCovariances(Estimate estimate) {
        for (int i = 0; covariance && i < errors.size(); i++) {
            for (int j = i; j < errors.size(); j++) {
                csv.number(estimate.covariance(i, j));
            }
        }
    }
}
