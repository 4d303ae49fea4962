package sigmaforge.codegen.emit;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.NameAllocator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;
import sigmaforge.codegen.program.Buffer;
import sigmaforge.codegen.program.Memory;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Sensor;
import sigmaforge.modeldsl.model.Type;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.runtime.Status;

/** Prints the methods that carry the model's own names. */
final class AccessorWriter {
    /** Up to this many numbers are separate arguments, and more are an array. */
    private static final int MAX_ARGUMENTS = 32;

    private final Members members;

    private AccessorWriter(Members members) {
        this.members = members;
    }

    static void write(Model model, boolean lags, Members members) {
        AccessorWriter writer = new AccessorWriter(members);
        // The modeller's own names are taken first, so that a derived name never displaces one.
        writer.getters(model.stateVariables(), "state");
        writer.getters(model.inputVariables(), "input");
        writer.getters(model.paramVariables(), "param");
        writer.standardDeviations(model.stateVariables());
        writer.setters(
                model.inputVariables(),
                "setInput",
                "assignInputs",
                i -> remark(model.inputs().get(i)));
        writer.setters(model.paramVariables(), "setParam", "assignParams", i -> ", within its bounds");
        for (int i = 0; i < model.sensors().size(); i++) {
            writer.sensor(model.sensors().get(i), i);
        }
        if (lags) {
            writer.lagged(model.stateVariables());
        }
        writer.staleFlags(model);
    }

    private static String remark(Model.Input input) {
        String meaning =
                switch (input.timing()) {
                    case HELD -> ", which holds until it is set again";
                    case AVERAGED -> ", the mean over the interval that is predicted next";
                    case ACCUMULATED -> ", the amount gained over the interval that is predicted next, which spends it";
                };
        return meaning
                + input.stale()
                        .map(stale -> ". It is stale after " + stale.after() + " s")
                        .orElse("");
    }

    private void staleFlags(Model model) {
        List<Expr> symbols = Variable.symbols(model.allInputVariables());
        for (Model.Input input : model.inputs()) {
            input.stale()
                    .ifPresent(stale ->
                            members.add(method(Text.camelCase(input.variable().name()) + "Stale", 0, boolean.class)
                                    .addJavadoc("Whether $L has gone stale.\n", describe(input.variable()))
                                    .addStatement("return input($L) != 0", symbols.indexOf(stale.flag()))
                                    .build()));
        }
    }

    private void lagged(List<Variable> states) {
        int offset = 0;
        int error = 0;
        for (Variable state : states) {
            String name = Text.camelCase(state.name()) + "Lagged";
            Type type = state.type();
            Indexed mean = indexed(name, type, offset, type.size());
            members.add(mean.method()
                    .addJavadoc("The state $L at {@link #laggedTime}, given all readings so far.\n", describe(state))
                    .addStatement("return laggedState($L)", mean.index())
                    .build());
            Indexed sd = indexed(name + "Sd", type, error, type.errorSize());
            members.add(sd.method()
                    .addJavadoc("Its standard deviation.\n")
                    .addStatement("return $1T.sqrt(laggedCovariance($2L, $2L))", Math.class, sd.index())
                    .build());
            offset += type.size();
            error += type.errorSize();
        }
    }

    private void getters(List<Variable> variables, String method) {
        int offset = 0;
        for (Variable variable : variables) {
            String comment = variable.comment().isEmpty() ? "" : "\n\n<p>" + Text.javadoc(variable.comment());
            Indexed getter = indexed(
                    Text.camelCase(variable.name()),
                    variable.type(),
                    offset,
                    variable.type().size());
            members.add(getter.method()
                    .addJavadoc("The $L $L.$L\n", method, describe(variable), comment)
                    .addStatement("return $L($L)", method, getter.index())
                    .build());
            offset += variable.type().size();
        }
    }

    private void standardDeviations(List<Variable> states) {
        int offset = 0;
        for (Variable state : states) {
            Indexed getter = indexed(
                    Text.camelCase(state.name()) + "Sd",
                    state.type(),
                    offset,
                    state.type().errorSize());
            String what = state.type().kind() == Type.Kind.QUATERNION
                    ? "the error in " + describe(state) + ", in rad"
                    : describe(state);
            members.add(getter.method()
                    .addJavadoc("The standard deviation of $L.\n", what)
                    .addStatement("return $1T.sqrt(covariance($2L, $2L))", Math.class, getter.index())
                    .build());
            offset += state.type().errorSize();
        }
    }

    private record Indexed(MethodSpec.Builder method, CodeBlock index) {}

    /** A getter with the indices that the type calls for. It gives NaN for an index that is out of range. */
    private Indexed indexed(String name, Type type, int offset, int size) {
        List<String> indices =
                switch (type.kind()) {
                    case SCALAR, ANGLE -> List.of();
                    case VECTOR, QUATERNION -> List.of("index");
                    case MATRIX -> List.of("row", "column");
                };
        MethodSpec.Builder method = method(name, indices.size(), double.class);
        indices.forEach(index -> method.addParameter(int.class, index));
        if (indices.isEmpty()) {
            return new Indexed(method, CodeBlock.of("$L", offset));
        }
        CodeBlock outside = indices.size() == 1
                ? CodeBlock.of("index < 0 || index >= $L", size)
                : CodeBlock.of("row < 0 || row >= $L || column < 0 || column >= $L", type.rows(), type.columns());
        method.beginControlFlow("if ($L)", outside)
                .addStatement("return Double.NaN")
                .endControlFlow();
        String within = indices.size() == 1 ? "index" : type.columns() + " * row + column";
        return new Indexed(method, CodeBlock.of("$L", offset == 0 ? within : offset + " + " + within));
    }

    private void setters(List<Variable> variables, String one, String several, IntFunction<String> remarks) {
        int offset = 0;
        for (Variable variable : variables) {
            int size = variable.type().size();
            String name = "set" + Text.capitalised(Text.camelCase(variable.name()));
            MethodSpec.Builder method = method(name, size > MAX_ARGUMENTS ? 1 : size, Status.class)
                    .addJavadoc("Sets $L$L.\n", describe(variable), remarks.apply(variables.indexOf(variable)));
            if (size == 1) {
                method.addParameter(double.class, "value").addStatement("return $L($L, value)", one, offset);
            } else {
                String array = gather(method, List.of(variable), Memory.STAGING);
                method.addStatement("return $L($L, $L, $L)", several, offset, array, size);
            }
            members.add(method.build());
            offset += size;
        }
    }

    private void sensor(Sensor sensor, int index) {
        String name = Text.camelCase(sensor.name());
        String update = "update" + Text.capitalised(name);
        List<Variable> values = Stream.concat(sensor.inputs().stream(), sensor.channels().stream())
                .toList();
        int arguments = Variable.size(values) > MAX_ARGUMENTS ? 1 : Variable.size(values);
        String contents = values.stream().map(AccessorWriter::describe).collect(Collectors.joining(";\n"));
        String comment = sensor.comment().isEmpty() ? "" : "\n<p>" + Text.javadoc(sensor.comment()) + "\n";

        MethodSpec.Builder now = method(update, arguments, Status.class)
                .addJavadoc(
                        "Fuses a reading taken now, in which a NaN channel is an absent one:\n$L.\n$L",
                        contents,
                        comment);
        members.add(now.addStatement("return update($L, $L, 0)", index, gather(now, values, Memory.READING))
                .build());
        if (sensor.late().isPresent()) {
            MethodSpec.Builder late = method(update + "Late", arguments + 1, Status.class)
                    .addJavadoc("Fuses a reading taken {@code age} seconds ago, at its true time.\n")
                    .addParameter(double.class, "age");
            members.add(
                    late.addStatement("return updateLate($L, age, $L, 0)", index, gather(late, values, Memory.READING))
                            .build());
        }
        members.add(method(name + "Nis", 0, double.class)
                .addJavadoc("The normalised innovation squared of the last reading that was accepted or gated.\n")
                .addStatement("return nis($L)", index)
                .build());
        members.add(method(name + "Innovation", 1, double.class)
                .addJavadoc("That reading less its prediction, for one channel.\n")
                .addParameter(int.class, "channel")
                .addStatement("return innovation($L, channel)", index)
                .build());
        members.add(method(name + "Count", 1, long.class)
                .addJavadoc("How many readings had this outcome.\n")
                .addParameter(Status.class, "outcome")
                .addStatement("return count($L, outcome)", index)
                .build());
        members.add(method(name + "RejectionStreak", 0, long.class)
                .addJavadoc("How many readings the gate has rejected since one was last accepted.\n")
                .addStatement("return rejectionStreak($L)", index)
                .build());
    }

    /** Adds the variables' components as parameters, and returns the name of an array that holds them in order. */
    private static String gather(MethodSpec.Builder method, List<Variable> variables, Buffer.Named array) {
        if (Variable.size(variables) > MAX_ARGUMENTS) {
            method.addParameter(double[].class, "values");
            return "values";
        }
        NameAllocator names = LocalNames.allocator();
        names.newName("age");
        int index = 0;
        for (Variable variable : variables) {
            for (int i = 0; i < variable.type().size(); i++) {
                String name = names.newName(
                        LocalNames.apart(variable.name()) + (variable.type().size() > 1 ? i : ""));
                method.addParameter(double.class, name).addStatement("$L[$L] = $L", array.name(), index++, name);
            }
        }
        return array.name();
    }

    private MethodSpec.Builder method(String name, int parameters, Class<?> result) {
        return MethodSpec.methodBuilder(members.methodName(name, parameters))
                .addModifiers(Modifier.PUBLIC)
                .returns(result);
    }

    private static String describe(Variable variable) {
        String unit = ClassComment.unit(variable);
        return "{@code " + variable.name() + "}" + (unit.isEmpty() ? "" : " in " + unit);
    }
}
