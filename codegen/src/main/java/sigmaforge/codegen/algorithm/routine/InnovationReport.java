package sigmaforge.codegen.algorithm.routine;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.hipparchus.distribution.continuous.ChiSquaredDistribution;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Scatter;
import sigmaforge.codegen.algorithm.form.Correction;
import sigmaforge.codegen.algorithm.form.Form;
import sigmaforge.codegen.algorithm.moments.Moments;
import sigmaforge.codegen.program.Memory;
import sigmaforge.codegen.program.Region;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Sensor;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.runtime.Status;

/**
 * How a reading compares with its prediction: what the caller is told, and what the gate decides by.
 *
 * @param innovation in SI
 */
public record InnovationReport(Expr nis, List<Expr> innovation) {
    public static InnovationReport of(Matrix innovation, Correction correction) {
        return new InnovationReport(innovation.tape().name("nis", correction.nis()), innovation.column(0));
    }

    /**
     * For a filter that knows only the moments of the predicted reading. The routine is refused unless the result is finite.
     *
     * @param fromState the part of the innovation covariance that is due to the state
     * @param noise the rest of it
     */
    public static InnovationReport of(Reading reading, List<Expr> predicted, Matrix fromState, Matrix noise) {
        Tape tape = noise.tape();
        Matrix innovation = reading.minus(predicted).named("innovation");
        Moments direct = Moments.affine(Matrix.identity(tape, noise.rows()), new Scatter.Whole(noise));
        InnovationReport report = of(innovation, Form.COVARIANCE.of(fromState).corrected(direct, innovation));
        Expr sum = tape.graph()
                .sum(Stream.concat(Stream.of(report.nis), report.innovation.stream())
                        .toList());
        tape.require(RoutineContext.isModerate(sum.abs()), Status.UNDEFINED);
        return report;
    }

    /** The same report with each value replaced, always in the same order. */
    public InnovationReport map(UnaryOperator<Expr> change) {
        return new InnovationReport(
                change.apply(nis), innovation.stream().map(change).toList());
    }

    /** Where the sensor's report is among the runtime's innovations. */
    static int start(Model model, Sensor sensor) {
        return model.sensors().stream()
                .takeWhile(earlier -> !earlier.equals(sensor))
                .mapToInt(earlier -> 1 + Variable.errorSize(earlier.channels()))
                .sum();
    }

    /** Stores the report, and ends the routine with {@link Status#REJECTED} if the sensor's gate rejects the reading. */
    public void storeAndGate(Reading reading) {
        Tape tape = reading.context().tape();
        Sensor sensor = reading.sensor();
        Region stored = Memory.INNOVATIONS.from(start(reading.context().model(), sensor));
        tape.store(stored.at(0), nis);
        List<Double> units = reading.channels().errorUnits();
        for (int i = 0; i < units.size(); i++) {
            tape.store(stored.at(1 + i), innovation.get(i).times(1 / units.get(i)));
        }
        sensor.gate()
                .ifPresent(gate -> tape.require(
                        nis.atMost(limit(gate, reading.count()))
                                .or(tape.load(Memory.GATE_OPEN).greaterThan(0)),
                        Status.REJECTED));
        tape.stage(
                "gate",
                sensor.gate().isPresent() ? "Report the innovation, and apply the gate." : "Report the innovation.",
                List.of());
    }

    /** The χ² quantile for as many degrees of freedom as there are channels present. */
    private Expr limit(Sensor.Gate gate, Expr freedom) {
        Graph graph = freedom.graph();
        Expr limit = graph.zero();
        for (int count = 1; count <= innovation.size(); count++) {
            double quantile = new ChiSquaredDistribution(count, 1e-13).inverseCumulativeProbability(gate.probability());
            limit = freedom.atLeast(count).select(graph.constant(quantile), limit);
        }
        return limit;
    }
}
