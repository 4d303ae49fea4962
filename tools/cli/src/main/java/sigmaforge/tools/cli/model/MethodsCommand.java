package sigmaforge.tools.cli.model;

import java.io.PrintWriter;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import sigmaforge.codegen.recipe.Catalogue;
import sigmaforge.codegen.recipe.Entry;
import sigmaforge.codegen.recipe.Families;
import sigmaforge.codegen.recipe.Listing;
import sigmaforge.codegen.recipe.Methods;
import sigmaforge.codegen.recipe.Modifiers;
import sigmaforge.codegen.recipe.Parameter;
import sigmaforge.tools.cli.terminal.Subcommand;
import sigmaforge.workbench.text.TextTable;

/** {@code sigmaforge methods}. */
@Command(
        name = "methods",
        description = "Lists the methods and modifiers that a recipe can name, or describes one with its arguments.",
        footer = "%nExample: sigmaforge methods s2kf")
public final class MethodsCommand extends Subcommand implements Runnable {
    @Parameters(arity = "0..1", paramLabel = "NAME", description = "A method or a modifier. By default all.")
    @Nullable
    String name;

    @Override
    public void run() {
        PrintWriter out = terminal().out();
        if (name == null) {
            out.println(table(Methods.ALL.stream().map(Listing::of).toList()));
            out.println(summaries("method", Families.ALL));
            out.println(summaries("modifier", Modifiers.ALL));
            out.println("n counts the states and any noise appended to them. Each row is for the default arguments,");
            out.println("which 'sigmaforge methods NAME' describes.");
        } else {
            describe(Catalogue.entry(name), out);
        }
    }

    private static String summaries(String kind, List<? extends Entry<?>> entries) {
        return table(
                List.of(kind, "is", "paper"), entries, entry -> List.of(entry.name(), entry.summary(), entry.paper()));
    }

    private static void describe(Entry<?> entry, PrintWriter out) {
        out.println(entry.defaultText());
        out.println(entry.summary() + " (" + entry.paper() + ")");
        Methods.ALL.stream().filter(entry::equals).forEach(method -> {
            out.print("\n" + table(List.of(Listing.of(method))));
            method.byDefault().profile().note().lines().forEach(out::println);
        });
        if (!entry.parameters().isEmpty()) {
            out.println();
            out.print(table(
                    List.of("argument", "default", "values", "meaning"), entry.parameters(), MethodsCommand::row));
        }
    }

    private static List<String> row(Parameter parameter) {
        String variant =
                parameter.variant().map(word -> "with variant=" + word + ": ").orElse("");
        return List.of(parameter.name(), parameter.byDefault(), parameter.values(), variant + parameter.meaning());
    }

    private static String table(List<Listing> methods) {
        return table(
                List.of("method", "points", "degree", "weights", "dimensions", "paper"),
                methods,
                row -> List.of(row.name(), row.points(), row.degree(), row.weights(), row.dimensions(), row.paper()));
    }

    private static <T> String table(List<String> header, List<T> items, Function<T, List<String>> row) {
        return new TextTable(header, items.stream().map(row).toList()).aligned();
    }
}
