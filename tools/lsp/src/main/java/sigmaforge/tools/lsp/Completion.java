package sigmaforge.tools.lsp;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.lsp4j.CompletionItem;
import org.eclipse.lsp4j.CompletionItemKind;
import org.eclipse.lsp4j.Position;
import sigmaforge.codegen.recipe.Entry;
import sigmaforge.codegen.recipe.Families;
import sigmaforge.codegen.recipe.Methods;
import sigmaforge.codegen.recipe.Modifiers;
import sigmaforge.modeldsl.glossary.Glossary;
import sigmaforge.modeldsl.glossary.NameInfo;

/** What may be typed next. A half-written line does not parse, so its first words say what kind of thing is due. */
final class Completion {
    private static final Pattern STATEMENT = place("");
    private static final Pattern METHOD = place("(filter|(step|flow|sensor)\\b.*\\busing)\\s+");
    private static final Pattern MODIFIER = place("(filter|(step|flow|sensor)\\b.*\\busing)\\s.*\\+\\s*");
    private static final Pattern SENSOR = place("((sample|outliers|dropouts|delay|bias)\\s+|.*\\bstarted\\(\\s*)");
    private static final Pattern CHANNEL = place(".*\\bread\\(\\s*");

    /** A declaration that could end here. */
    private static final Pattern QUALIFIER = place("(input|param)\\s+(\\w+|.*[\\w)\\].])\\s+");

    private Completion() {}

    static List<CompletionItem> at(Document document, Glossary glossary, Position cursor) {
        String before = document.before(cursor);
        int line = cursor.getLine() + 1;
        int column = document.column(cursor);
        String statement = before.substring(before.lastIndexOf('{') + 1);
        if (before.contains("#")) {
            return List.of();
        }
        if (STATEMENT.matcher(statement).matches()) {
            return glossary.keywordsAt(line, column).stream()
                    .map(word -> item(word, CompletionItemKind.Keyword, ""))
                    .toList();
        }
        if (METHOD.matcher(statement).matches()) {
            return entries(Stream.concat(Methods.ALL.stream(), Families.ALL.stream()));
        }
        if (MODIFIER.matcher(statement).matches()) {
            return entries(Modifiers.ALL.stream());
        }
        List<NameInfo> terms = SENSOR.matcher(statement).matches()
                ? glossary.sensors()
                : CHANNEL.matcher(statement).matches()
                        ? glossary.channelsAt(line, column)
                        : glossary.visibleAt(line, column);
        boolean topLevel = glossary.keywordsAt(line, column).contains("param");
        Stream<String> qualifiers = !topLevel || !QUALIFIER.matcher(statement).matches()
                ? Stream.of()
                : statement.strip().startsWith("param")
                        ? Stream.of("known")
                        : Stream.of("averaged", "accumulated", "stale after");
        return Stream.concat(
                        qualifiers.map(word -> item(word, CompletionItemKind.Keyword, "")),
                        terms.stream().map(Completion::item))
                .toList();
    }

    /** A statement that starts so, and ends in the word that is being typed. */
    private static Pattern place(String start) {
        return Pattern.compile("\\s*+" + start + "\\w*+", Pattern.UNICODE_CHARACTER_CLASS);
    }

    private static List<CompletionItem> entries(Stream<? extends Entry<?>> entries) {
        return entries.map(entry -> item(entry.name(), CompletionItemKind.Method, entry.summary()))
                .toList();
    }

    private static CompletionItem item(NameInfo term) {
        CompletionItemKind kind = term.isFunction() ? CompletionItemKind.Function : CompletionItemKind.Variable;
        CompletionItem item = item(term.name(), kind, term.signature());
        if (!term.comment().isEmpty()) {
            item.setDocumentation(term.comment());
        }
        return item;
    }

    private static CompletionItem item(String label, CompletionItemKind kind, String detail) {
        CompletionItem item = new CompletionItem(label);
        item.setKind(kind);
        item.setDetail(detail);
        return item;
    }
}
