package sigmaforge.tools.cli.options;

import picocli.CommandLine.Mixin;
import sigmaforge.tools.cli.terminal.Subcommand;

/** A command whose first argument is a model. */
public abstract class ModelCommand extends Subcommand {
    @Mixin
    protected ModelOptions model;
}
