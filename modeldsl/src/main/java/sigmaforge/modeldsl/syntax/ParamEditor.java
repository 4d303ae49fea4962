package sigmaforge.modeldsl.syntax;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.antlr.v4.runtime.CommonToken;
import sigmaforge.modeldsl.diagnostics.Findings;
import sigmaforge.modeldsl.diagnostics.Location;
import sigmaforge.modeldsl.grammar.SsmLexer;
import sigmaforge.modeldsl.model.Type;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.modeldsl.units.SiUnit;
import sigmaforge.modeldsl.units.Units;

/** Puts other values into the {@code param} lines of a model's text, and touches nothing else. */
public final class ParamEditor {
    /** New text in place of the characters from one index up to another. */
    public record Edit(int from, int to, String text) {}

    /** Formats a component of a param as a number, in a unit with this factor to SI. */
    public interface Speller {
        String number(int component, double unit);
    }

    /** A signed number as written, and the unit that it counts in. */
    private record Numeral(Location at, double unit) {}

    private final String text;
    private final Source source;
    private final List<ModelStatement.Declaration> params;
    private final List<Integer> lineStarts = new ArrayList<>();

    /** Takes the text of a model that has no errors. */
    public ParamEditor(String file, String text) {
        this.text = text;
        source = new Source(file, text, new Findings());
        params =
                ModelStatement.select(Syntax.model(file, text, new Findings()).statements(), ModelStatement.Kind.PARAM);
        lineStarts.add(text.startsWith("\uFEFF") ? 1 : 0);
        Pattern.compile("\r\n|\r|\n").matcher(text).results().forEach(end -> lineStarts.add(end.end()));
    }

    /**
     * The edits that give a param another value. Where the old one is plain numbers, only they change, and their units
     * and layout stay. A formula gives way to numbers in the declared unit.
     */
    public List<Edit> edits(Variable param, Speller speller) {
        ModelStatement.Declaration line = declaration(param);
        double declared = param.unit().scale();
        List<Numeral> numerals = new ArrayList<>();
        boolean plain = collect(line.value().orElseThrow(), declared, numerals);
        if (plain && numerals.size() == param.type().size()) {
            return IntStream.range(0, numerals.size())
                    .mapToObj(i -> over(
                            numerals.get(i).at(),
                            speller.number(i, numerals.get(i).unit())))
                    .toList();
        }
        if (plain
                && line.value().orElseThrow() instanceof Expression.Suffixed one
                && one.target() instanceof Expression.Literal) {
            return List.of(over(
                    numerals.get(0).at(),
                    whole(param.type(), speller, numerals.get(0).unit())));
        }
        List<CommonToken> value = tokensOf(line).stream()
                .dropWhile(token -> token.getType() != SsmLexer.ASSIGN)
                .skip(1)
                .takeWhile(token -> line.bounds()
                        .filter(bounds -> start(bounds.at()) <= start(source.at(token)))
                        .isEmpty())
                .toList();
        return List.of(new Edit(
                start(source.at(value.get(0))),
                end(source.at(value.get(value.size() - 1))),
                whole(param.type(), speller, declared)));
    }

    /** The param's statement after these edits of it, with plain line ends. */
    public String statement(Variable param, List<Edit> edits) {
        List<CommonToken> tokens = tokensOf(declaration(param));
        int first = start(source.at(tokens.get(0)));
        StringBuilder edited = new StringBuilder(text.substring(first, end(source.at(tokens.get(tokens.size() - 1)))));
        edits.stream()
                .sorted(Comparator.comparingInt(Edit::from).reversed())
                .forEach(edit -> edited.replace(edit.from() - first, edit.to() - first, edit.text()));
        return edited.toString().replaceAll("\r\n?", "\n");
    }

    private ModelStatement.Declaration declaration(Variable param) {
        return params.stream()
                .filter(line -> line.name().text().equals(param.name()))
                .findFirst()
                .orElseThrow();
    }

    /** Up to the end of the line on which no bracket is open. */
    private List<CommonToken> tokensOf(ModelStatement.Declaration line) {
        List<CommonToken> tokens = new ArrayList<>();
        int open = 0;
        for (CommonToken token : source.tokens()) {
            if (token.getLine() < line.at().line()) {
                continue;
            }
            if (token.getType() != SsmLexer.NEWLINE) {
                open += Lines.bracketChange(token);
                tokens.add(token);
            } else if (open == 0) {
                break;
            }
        }
        return tokens;
    }

    /** Adds the numbers of a value, and says whether it is made of nothing else. */
    private static boolean collect(Expression value, double unit, List<Numeral> numerals) {
        if (value instanceof Expression.Literal) {
            return numerals.add(new Numeral(value.at(), unit));
        }
        if (value instanceof Expression.Bracketed list) {
            return list.items().stream().allMatch(item -> collect(item, unit, numerals));
        }
        if (value instanceof Expression.Suffixed suffixed) {
            Optional<SiUnit> own = Units.find(suffixed.unit().text());
            return own.isPresent() && collect(suffixed.target(), own.get().scale(), numerals);
        }
        List<Numeral> inner = new ArrayList<>();
        if (value instanceof Expression.Prefixed signed
                && collect(signed.operand(), unit, inner)
                && inner.size() == 1) {
            Location sign = signed.at();
            Location number = inner.get(0).at();
            Location both = new Location(sign.file(), sign.line(), sign.column(), number.length() + 1, sign.text());
            return number.line() == sign.line()
                    && number.column() == sign.column() + 1
                    && numerals.add(new Numeral(both, inner.get(0).unit()));
        }
        return false;
    }

    private static String whole(Type type, Speller speller, double unit) {
        IntFunction<String> number = i -> speller.number(i, unit);
        return switch (type.kind()) {
            case SCALAR, ANGLE -> number.apply(0);
            case VECTOR, QUATERNION -> list(type.size(), number);
            case MATRIX -> list(type.rows(), i -> list(type.columns(), j -> number.apply(i * type.columns() + j)));
        };
    }

    private static String list(int size, IntFunction<String> item) {
        return IntStream.range(0, size).mapToObj(item).collect(Collectors.joining(", ", "[", "]"));
    }

    private Edit over(Location at, String replacement) {
        return new Edit(start(at), end(at), replacement);
    }

    private int start(Location at) {
        return text.offsetByCodePoints(lineStarts.get(at.line() - 1), at.column() - 1);
    }

    private int end(Location at) {
        return text.offsetByCodePoints(start(at), at.length());
    }
}
