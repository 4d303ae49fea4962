package sigmaforge.tools.cli.model;

import java.io.PrintWriter;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;
import sigmaforge.codegen.GeneratedFilter;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.targets.host.files.Numbers;
import sigmaforge.tools.cli.options.ModelOptions;
import sigmaforge.tools.cli.terminal.Terminal;
import sigmaforge.workbench.text.TextTable;

/** {@code sigmaforge check}. */
@Command(
        name = "check",
        description = "Prints the model's errors and warnings, then the filter's sizes, memory and operation counts.",
        footer = "%nExample: sigmaforge check examples/robot.ssm --filter ekf")
public final class CheckCommand implements Runnable {
    @Spec
    CommandSpec command;

    @Mixin
    ModelOptions options;

    @Override
    public void run() {
        GeneratedFilter filter = options.generate();
        Model model = filter.model();
        int errors = Variable.errorSize(model.stateVariables());
        PrintWriter out = Terminal.of(command).out();
        out.println(filter.source().className() + ": " + filter.recipe());
        out.println(Numbers.count(Variable.size(model.stateVariables()), "state")
                + " (covariance " + errors + " x " + errors + "), "
                + Numbers.count(Variable.size(model.inputVariables()), "input") + ", "
                + Numbers.count(Variable.size(model.paramVariables()), "param") + ", "
                + Numbers.count(model.sensors().size(), "sensor"));
        out.println("memory: " + Numbers.count(filter.memoryBytes(), "byte") + ", all allocated at construction");
        out.println();
        out.print(new TextTable(
                        List.of("call", "points", "arithmetic operations", "elementary functions"),
                        filter.costs().stream().map(CheckCommand::row).toList())
                .aligned());
    }

    private static List<String> row(GeneratedFilter.Cost cost) {
        return List.of(
                cost.call(),
                cost.points() == 0 ? "-" : Numbers.count(cost.points()),
                Numbers.count(cost.arithmetic()),
                Numbers.count(cost.functions()));
    }
}
