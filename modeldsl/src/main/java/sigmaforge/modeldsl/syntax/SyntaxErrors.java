package sigmaforge.modeldsl.syntax;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.RuleContext;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.misc.IntervalSet;
import sigmaforge.modeldsl.diagnostics.Location;
import sigmaforge.modeldsl.diagnostics.Rejection;
import sigmaforge.modeldsl.diagnostics.Spelling;
import sigmaforge.modeldsl.grammar.SsmLexer;
import sigmaforge.modeldsl.grammar.SsmParser;
import sigmaforge.modeldsl.units.Units;

/** Puts the parser's complaint about a line into the modeller's words. */
final class SyntaxErrors {
    static final String RECIPE = "a recipe looks like: ukf(alpha=0.5) + sqrt";
    private static final List<String> CLAUSES = List.of("sd", "var", "cov", "psd", "every", "recover", "history");
    private static final List<String> QUALIFIERS = List.of("averaged", "accumulated", "known", "stale");

    /** Habits from other languages, and characters that come with pasted formulas. */
    private static final Map<String, String> HABITS = Map.ofEntries(
            Map.entry("**", "write a power with '^'"),
            Map.entry("//", "a comment starts with '#'"),
            Map.entry("/*", "a comment starts with '#'"),
            Map.entry("%", "a comment starts with '#'; for a remainder use floor or wrap"),
            Map.entry(";", "a statement ends with its line; a matrix is [[a, b], [c, d]]"),
            Map.entry("&", "write 'and'"),
            Map.entry("|", "write 'or'"),
            Map.entry("!", "write 'not'"),
            Map.entry("?", "write if(condition, a, b)"),
            Map.entry("'", "write transpose(M)"),
            Map.entry("@", "'*' is the matrix product"),
            Map.entry("\\", "a line goes on while a bracket is open"),
            Map.entry("\u2212", "write '-'"),
            Map.entry("\u2013", "write '-'"),
            Map.entry("×", "write '*'"),
            Map.entry("·", "write '*'"),
            Map.entry("²", "write '^2'"),
            Map.entry("≤", "write '<='"),
            Map.entry("≥", "write '>='"),
            Map.entry("±", "write a spread as 'sd 0.1'"),
            Map.entry("°", "write the unit in brackets: 90 [deg]"));

    private static final Map<String, String> FORMS = Map.ofEntries(
            Map.entry("model", "model Robot"),
            Map.entry("const", "const offset [m] = 0.2"),
            Map.entry("param", "param gain [1/s] = 2 in 0 .. 10"),
            Map.entry("input", "input speed [m/s]"),
            Map.entry("state", "state position : vector(3) [m] = 0 sd 10"),
            Map.entry("noise", "noise slip [m/s] sd 0.1"),
            Map.entry("let", "let dx = x - 1"),
            Map.entry("next", "next x = x + v * dt   psd 0.01"),
            Map.entry("der", "der v = -k * x   psd 0.01"),
            Map.entry("flow", "flow substep 0.05 [s] up to 60 [s] {"),
            Map.entry("truth", "truth x = 0.2"),
            Map.entry("set", "set gain = 3"),
            Map.entry("fn", "fn square(a) = a * a"),
            Map.entry("prior", "prior cov [[4, 2], [2, 3]]"),
            Map.entry("step", "step every 0.01 [s] {"),
            Map.entry("sensor", "sensor gps {"),
            Map.entry("scenario", "scenario circle {"),
            Map.entry("gate", "gate 0.999 recover after 20"),
            Map.entry("late", "late up to 0.5 [s] history 200"),
            Map.entry("when", "when quality >= 3"),
            Map.entry("duration", "duration 60 [s]"),
            Map.entry("every", "every 0.1 [s]"),
            Map.entry("sample", "sample gps every 1 [s]"),
            Map.entry("lost", "lost when abs(error(x)) > 1"),
            Map.entry("outliers", "outliers gps probability 0.05 scale 20 from 10 [s] to 20 [s]"),
            Map.entry("dropouts", "dropouts gps probability 0.5 from 10 [s] to 20 [s]"),
            Map.entry("delay", "delay gps by 0.2 [s] from 10 [s] to 20 [s]"),
            Map.entry("bias", "bias gps.height by 5 [m] from 10 [s] to 20 [s]"));

    private final Source source;
    private final List<? extends Token> line;
    private final Token found;
    private final int index;
    private final IntervalSet expected;
    private final boolean inRecipe;

    SyntaxErrors(Source source, List<? extends Token> line, RecognitionException cause) {
        this.source = source;
        this.line = line;
        this.found = cause.getOffendingToken();
        this.index = found.getTokenIndex();
        this.expected = cause.getExpectedTokens();
        RuleContext root = cause.getCtx();
        while (root.getParent() != null) {
            root = root.getParent();
        }
        this.inRecipe =
                root instanceof SsmParser.WholeRecipeContext || line.get(0).getType() == SsmLexer.FILTER;
    }

    Rejection explain() {
        boolean ended = index >= line.size();
        Location at = ended ? source.after(line.get(line.size() - 1)) : source.at(found);
        boolean wantsValue = expected.contains(SsmLexer.NUMBER);
        if (!ended && Keywords.startsSpread(found) && expected.contains(SsmLexer.NAME) && !wantsValue) {
            return new Rejection(at, "'" + found.getText() + "' is reserved, and cannot be a name", "choose another");
        }
        String after = index == 0 ? "" : " after '" + line.get(index - 1).getText() + "'";
        String wanted = wanted();
        String message;
        if (ended) {
            message = wanted.isEmpty() ? "the line ends too soon" : "expected " + wanted + after;
        } else if (wanted.isEmpty() || found.getType() == SsmLexer.OTHER) {
            message = "unexpected '" + found.getText() + "'" + after;
        } else {
            message = "expected " + wanted + after + ", but found '" + found.getText() + "'";
        }
        String form = Keywords.startsStatement(line.get(0)) ? form(line.get(0).getText()) : "";
        return new Rejection(at, message, advice(ended).orElse(form));
    }

    /** The one thing that must come next; empty where there is a choice. */
    private String wanted() {
        if (expected.contains(Token.EOF)) {
            return "";
        }
        if (expected.contains(SsmLexer.NUMBER)) {
            return "a value";
        }
        if (expected.contains(SsmLexer.NAME)) {
            return "a name";
        }
        if (expected.contains(SsmLexer.COV) && line.get(0).getType() == SsmLexer.PRIOR) {
            return "'cov'";
        }
        boolean closer = expected.contains(SsmLexer.CLOSE_ROUND) || expected.contains(SsmLexer.CLOSE_SQUARE);
        return expected.size() == 1 && !closer ? SsmLexer.VOCABULARY.getLiteralName(expected.getMinElement()) : "";
    }

    private Optional<String> advice(boolean ended) {
        if (inRecipe) {
            return Optional.of(RECIPE);
        }
        Token previous = line.get(Math.max(0, index - 1));
        Optional<String> qualifier = adviceOnQualifier(previous, ended);
        if (qualifier.isPresent()) {
            return qualifier;
        }
        if (ended) {
            boolean operator = previous.getType() >= SsmLexer.PLUS && previous.getType() <= SsmLexer.POWER;
            return operator ? Optional.of("a line goes on only while a bracket is open") : Optional.empty();
        }
        String text = found.getText();
        String next = index + 1 < line.size() ? line.get(index + 1).getText() : "";
        for (String habit : List.of(previous.getText() + text, text + next, text)) {
            if (HABITS.containsKey(habit)) {
                return Optional.of(HABITS.get(habit));
            }
        }
        boolean afterValue = index > 2 && wanted().isEmpty() && hasValue();
        return afterValue ? adviceAfterValue(previous, text, next) : Optional.empty();
    }

    private Optional<String> adviceOnQualifier(Token previous, boolean ended) {
        if (line.get(0).getType() != SsmLexer.INPUT && line.get(0).getType() != SsmLexer.PARAM) {
            return Optional.empty();
        }
        if (index > 2 && previous.getType() == SsmLexer.STALE && expected.size() == 1) {
            return Optional.of("say for how long a sample is trusted, as in: stale after 0.5 [s]");
        }
        boolean goesOn = !ended && index > 2 && expected.contains(Token.EOF);
        if (goesOn && QUALIFIERS.contains(previous.getText()) && !expected.contains(SsmLexer.PLUS)) {
            return Optional.of("'" + previous.getText() + "' belongs at the end of the line");
        }
        return !ended && expected.contains(Token.EOF) && found.getType() == SsmLexer.NAME
                ? Optional.of(Spelling.suggest(found.getText(), QUALIFIERS, "")).filter(help -> !help.isEmpty())
                : Optional.empty();
    }

    private Optional<String> adviceAfterValue(Token previous, String text, String next) {
        boolean afterNumber = previous.getType() == SsmLexer.NUMBER;
        if (Keywords.startsSpread(found)) {
            return Optional.of("a line has one spread, at its end and outside any brackets");
        }
        if (found.getType() == SsmLexer.ASSIGN) {
            return Optional.of("compare with '==', and write one statement a line");
        }
        if (found.getType() == SsmLexer.COMMA && afterNumber) {
            return Optional.of("write a decimal with a point, and a vector in square brackets");
        }
        if (found.getType() == SsmLexer.NAME
                && afterNumber
                && !Source.touch(previous, found)
                && Units.find(text).isPresent()) {
            return Optional.of("write a unit in brackets, as in " + previous.getText() + " [" + text + "], and a"
                    + " product with '*'");
        }
        if (List.of("sigma", "std", "stddev", "variance").contains(text)) {
            return Optional.of("a spread is one of sd, var, cov and psd");
        }
        String missing = Keywords.startsStatement(found) && !next.isEmpty()
                ? "write one statement a line"
                : "is an operator such as '*' or a comma missing?";
        boolean operand = Keywords.isName(found) || found.getType() == SsmLexer.NUMBER || text.equals("(");
        return operand
                ? Optional.of(next.isEmpty() ? missing : Spelling.suggest(text, CLAUSES, missing))
                : Optional.empty();
    }

    /** Whether an expression has begun before the error. */
    private boolean hasValue() {
        return line.subList(0, index).stream()
                .anyMatch(token -> token.getType() == SsmLexer.ASSIGN || token.getType() == SsmLexer.NUMBER);
    }

    /** An example of the statement that starts with this keyword. */
    static String form(String keyword) {
        return FORMS.containsKey(keyword) ? "such a line looks like: " + FORMS.get(keyword) : "";
    }
}
