package sigmaforge.codegen.emit;

import com.palantir.javapoet.CodeBlock;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import sigmaforge.codegen.algorithm.routine.FilterProgram;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Sensor;
import sigmaforge.modeldsl.model.Type;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.runtime.Status;

/** The Javadoc of a generated filter: what a reviewer needs before reading its code. */
final class ClassComment {
    private final CodeBlock.Builder text = CodeBlock.builder();

    private ClassComment() {}

    static CodeBlock of(Model model, FilterWriter.Identity identity, long memoryBytes, List<FilterProgram.Cost> costs) {
        ClassComment comment = new ClassComment();
        CodeBlock.Builder text = comment.text;
        if (!model.comment().isEmpty()) {
            text.add("$L\n\n<p>", Text.javadoc(model.comment()));
        }
        text.add(
                "The filter of model {@code $L}, by the recipe {@code $L}:\n$L.\n",
                model.name(),
                identity.recipe(),
                identity.summary());
        text.add(
                "\n<p>Its memory is $L bytes, all allocated by the constructor. It is for one thread at a time.\n",
                memoryBytes);
        text.add("A call that does not return {@link $T#OK} leaves the estimate as it was.\n", Status.class);
        comment.variables("States", model.stateVariables());
        comment.variables("Inputs", model.inputVariables());
        comment.variables("Params", model.paramVariables());
        for (int i = 0; i < model.sensors().size(); i++) {
            Sensor sensor = model.sensors().get(i);
            comment.variables(
                    "Sensor " + i + ", " + sensor.name(),
                    Stream.concat(sensor.inputs().stream(), sensor.channels().stream())
                            .toList());
        }
        comment.table(
                "Operations",
                List.of("Call", "Points", "Arithmetic", "Elementary functions"),
                costs.stream()
                        .map(cost -> List.<Object>of(
                                cost.call(),
                                cost.points(),
                                cost.count().arithmetic(),
                                cost.count().functions()))
                        .toList());
        return text.build();
    }

    static String unit(Variable variable) {
        String declared = Text.javadoc(variable.unit().text());
        return declared.isEmpty() && variable.type().kind() == Type.Kind.ANGLE ? "rad" : declared;
    }

    private void variables(String caption, List<Variable> variables) {
        List<List<Object>> rows = new ArrayList<>();
        int index = 0;
        for (Variable variable : variables) {
            int last = index + variable.type().size() - 1;
            rows.add(List.of(
                    last == index ? "" + index : index + " to " + last,
                    variable.name(),
                    unit(variable),
                    Text.javadoc(variable.comment())));
            index = last + 1;
        }
        table(caption, List.of("Index", "Name", "Unit", "Comment"), rows);
    }

    private void table(String caption, List<String> headings, List<List<Object>> rows) {
        if (!rows.isEmpty()) {
            text.add("\n<table><caption>$L</caption>\n<tr><th>$L\n", caption, String.join(" <th>", headings));
            for (List<Object> row : rows) {
                text.add("<tr><td>$L\n", row.stream().map(String::valueOf).collect(Collectors.joining(" <td>")));
            }
            text.add("</table>\n");
        }
    }
}
