package sigmaforge.codegen.emit;

import com.palantir.javapoet.CodeBlock;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import sigmaforge.codegen.algorithm.function.Manifold;
import sigmaforge.codegen.algorithm.routine.FilterProgram;
import sigmaforge.codegen.support.ModelTiming;
import sigmaforge.modeldsl.model.HistoryLength;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Sensor;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.runtime.filter.InputTiming;
import sigmaforge.runtime.filter.Layout;

/** Describes a model to the runtime, both as the constructor's code and as a {@link Layout} that can be measured. */
final class LayoutWriter {

    private final Layout layout = new Layout();
    private final CodeBlock.Builder code = CodeBlock.builder().add("new $T()", Layout.class);
    private final Members members;

    LayoutWriter(FilterProgram program, Members members) {
        this.members = members;
        Model model = program.model();
        int auxiliary = program.auxiliary();
        List<Variable> states = model.stateVariables();
        double[] stateUnits = perComponent(
                states, v -> Collections.nCopies(v.type().size(), v.unit().scale()));
        double[] errorUnits = perComponent(List.of(new Manifold(states)), Manifold::errorUnits);
        layout.units(stateUnits, errorUnits);
        call("units", stateUnits, errorUnits);
        describeSettings(model);
        model.step().period().ifPresent(period -> {
            layout.period(period);
            code.add("\n.period($L)", members.literal(period));
        });
        program.inSubsteps()
                .ifPresent(
                        flow -> code.add("\n.substeps($L, $L)", members.literal(flow.substep()), flow.maxSubsteps()));
        if (auxiliary > 0) {
            layout.auxiliary(auxiliary);
            code.add("\n.auxiliary($L)", auxiliary);
        }
        program.parts(FilterProgram.Counter.class)
                .forEach(counter -> code.add("\n.counter($S, $L)", counter.name(), counter.index()));
        program.parts(FilterProgram.Lag.class).forEach(lag -> {
            layout.lag(lag.steps(), lag.start());
            code.add("\n.lag($L, $L)", lag.steps(), lag.start());
        });
        model.sensors().forEach(this::describe);
        if (model.sensors().stream()
                .flatMap(sensor -> sensor.when().stream())
                .anyMatch(when -> !when.started().isEmpty())) {
            layout.tracksStarts();
            code.add("\n.tracksStarts()");
        }
        int history = HistoryLength.of(model);
        if (history > 0) {
            layout.history(history);
            code.add("\n.history($L)", history);
        }
    }

    CodeBlock code() {
        return code.build();
    }

    long bytes() {
        return layout.bytes();
    }

    private void describeSettings(Model model) {
        if (!model.inputs().isEmpty()) {
            double[] initial = perComponent(model.inputs(), input -> declared(input.variable(), input.initial()));
            layout.inputs(initial);
            call("inputs", initial);
        }
        if (model.part().isPresent()) {
            describeTiming(model);
        }
        if (!model.params().isEmpty()) {
            double[] initial = perComponent(model.params(), param -> declared(param.variable(), param.initial()));
            double[] min = perComponent(model.params(), param -> bound(param, param.min()));
            double[] max = perComponent(model.params(), param -> bound(param, param.max()));
            layout.params(initial, min, max);
            call("params", initial, min, max);
        }
    }

    private void describeTiming(Model model) {
        layout.timing(ModelTiming.of(model));
        code.add("\n.timing(new $T()", InputTiming.class);
        int first = 0;
        for (Model.Input input : model.inputs()) {
            int size = input.initial().size();
            if (input.timing() != Model.Input.Timing.HELD) {
                boolean isMean = input.timing() == Model.Input.Timing.AVERAGED;
                code.add("$Z.$L($L, $L)", isMean ? "averaged" : "accumulated", first, size);
            }
            if (input.stale().isPresent()) {
                code.add(
                        "$Z.staleAfter($L, $L, $L)",
                        first,
                        size,
                        members.literal(input.stale().get().after()));
            }
            first += size;
        }
        code.add(")");
    }

    private void describe(Sensor sensor) {
        int inputs = Variable.size(sensor.inputs());
        int channels = Variable.size(sensor.channels());
        int innovations = Variable.errorSize(sensor.channels());
        layout.sensor(inputs, channels, innovations);
        code.add("\n.sensor($L, $L, $L)", inputs, channels, innovations);
        sensor.gate().ifPresent(gate -> gate.recoverAfter().ifPresent(count -> code.add(".recoverAfter($L)", count)));
        sensor.gate()
                .ifPresent(gate -> gate.recoverAfterSeconds()
                        .ifPresent(time -> code.add(".recoverAfterSeconds($L)", members.literal(time))));
        sensor.when().filter(Sensor.When::followsEstimate).ifPresent(when -> code.add(".conditionFollowsEstimate()"));
        sensor.late().ifPresent(late -> code.add(".lateUpTo($L)", members.literal(late.limit())));
    }

    private static List<Double> bound(Model.Param param, double bound) {
        return declared(param.variable(), Collections.nCopies(param.initial().size(), bound));
    }

    private static List<Double> declared(Variable variable, List<Double> si) {
        return si.stream()
                .map(value -> asWritten(value, variable.unit().scale()))
                .toList();
    }

    /** Back from SI to the number that the modeller wrote, so that a param can be set to its very bound. */
    private static double asWritten(double si, double scale) {
        double quotient = si / scale;
        double tidy = Double.isFinite(quotient)
                ? new BigDecimal(quotient).round(new MathContext(15)).doubleValue()
                : quotient;
        return tidy * scale == si ? tidy : quotient;
    }

    private static <T> double[] perComponent(List<T> declarations, Function<T, List<Double>> values) {
        return declarations.stream()
                .flatMap(each -> values.apply(each).stream())
                .mapToDouble(v -> v)
                .toArray();
    }

    private void call(String method, double[]... arrays) {
        code.add("\n.$L($L)", method, Arrays.stream(arrays).map(members::array).collect(CodeBlock.joining(",$W")));
    }
}
