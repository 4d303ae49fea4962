package sigmaforge.tools.cli.model;

import java.io.PrintWriter;
import java.util.List;
import picocli.CommandLine.Command;
import sigmaforge.codegen.GeneratedFilter;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.targets.host.files.Numbers;
import sigmaforge.tools.cli.options.ModelCommand;
import sigmaforge.workbench.text.TextTable;

/** {@code sigmaforge check}. */
@Command(
        name = "check",
        description = "Prints the model's errors and warnings, then the filter's sizes, memory and operation counts.",
        footer = "%nExample: sigmaforge check examples/robot.ssm --filter ekf")
public final class CheckCommand extends ModelCommand implements Runnable {
    @Override
    public void run() {
        GeneratedFilter filter = model.generate();
        Model checked = filter.model();
        int errors = Variable.errorSize(checked.stateVariables());
        PrintWriter out = terminal().out();
        out.println(filter.source().className() + ": " + filter.recipe());
        out.println(Numbers.count(Variable.size(checked.stateVariables()), "state")
                + " (covariance " + errors + " x " + errors + "), "
                + Numbers.count(Variable.size(checked.inputVariables()), "input") + ", "
                + Numbers.count(Variable.size(checked.paramVariables()), "param") + ", "
                + Numbers.count(checked.sensors().size(), "sensor"));
        out.println("memory: " + Numbers.count(filter.memoryBytes(), "byte") + ", all allocated at construction");
        out.println();
        List<String> headings = List.of("call", "points", "arithmetic operations", "elementary functions");
        List<List<String>> rows = filter.costs().stream().map(CheckCommand::row).toList();
        out.print(new TextTable(headings, rows).aligned());
    }

    private static List<String> row(GeneratedFilter.Cost cost) {
        return List.of(
                cost.call(),
                cost.points() == 0 ? "-" : Numbers.count(cost.points()),
                Numbers.count(cost.arithmetic()),
                Numbers.count(cost.functions()));
    }
}
