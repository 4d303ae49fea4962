package sigmaforge.modeldsl.syntax;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.antlr.v4.runtime.CommonToken;
import org.antlr.v4.runtime.Token;
import sigmaforge.modeldsl.diagnostics.Findings;
import sigmaforge.modeldsl.diagnostics.Location;
import sigmaforge.modeldsl.diagnostics.Rejection;
import sigmaforge.modeldsl.diagnostics.Spelling;
import sigmaforge.modeldsl.grammar.SsmLexer;
import sigmaforge.modeldsl.grammar.SsmParser;

/** Groups a model's lines into blocks, and sees that each statement stands where it may. */
final class Outline {
    private final Source source;
    private final Findings findings;
    private final List<List<CommonToken>> lines;
    private final List<String> words = new ArrayList<>();
    private final List<TextRange> regions = new ArrayList<>();
    private int next;

    Outline(Source source, Findings findings) {
        this.source = source;
        this.findings = findings;
        this.lines = Lines.of(source.tokens());
    }

    ModelText read() {
        List<ModelStatement> statements = new ArrayList<>();
        while (next < lines.size()) {
            int start = next;
            Token first = first(start);
            if (first.getType() == SsmLexer.CLOSE_BLOCK) {
                findings.error(source.at(first), "this '}' closes nothing", "");
                next++;
            } else {
                statements.add(opensBlock(start) ? block() : statement(lines.get(next++), Keywords.TOP, List.of()));
            }
            if (first.getType() != SsmLexer.FILTER && first.getType() != SsmLexer.SCENARIO) {
                for (List<CommonToken> line : lines.subList(start, next)) {
                    line.forEach(token -> words.add(token.getText()));
                    words.add(";");
                }
            }
        }
        return new ModelText(source.start(), statements, regions, words);
    }

    private ModelStatement block() {
        List<CommonToken> header = is(next, SsmLexer.OPEN_BLOCK) ? List.of() : lines.get(next++);
        boolean braced = is(next, SsmLexer.OPEN_BLOCK);
        Location opening = braced ? source.at(first(next++)) : source.after(header.get(header.size() - 1));
        Optional<Keywords> place = header.isEmpty() ? Optional.empty() : Keywords.ofBlock(header.get(0));
        int end = next;
        while (end < lines.size() && !is(end, SsmLexer.CLOSE_BLOCK) && !opensBlock(end)) {
            end++;
        }
        boolean closed = is(end, SsmLexer.CLOSE_BLOCK);
        List<ModelStatement> body = new ArrayList<>();
        for (; next < end && (closed || !belongsOutside(first(next), place)); next++) {
            place.ifPresent(inside -> body.add(statement(lines.get(next), inside, List.of())));
        }
        Optional<Location> after = next < lines.size() ? Optional.of(source.at(first(next))) : Optional.empty();
        place.ifPresent(inside -> regions.add(new TextRange(opening, after, inside.words())));
        next += closed ? 1 : 0;
        if (header.isEmpty()) {
            findings.error(opening, "this '{' follows no step, flow, sensor or scenario", "");
            return new ModelStatement.Broken(opening, "{", List.of());
        }
        int errors = findings.errorCount();
        ModelStatement block = statement(header, Keywords.TOP, body);
        if (findings.errorCount() > errors) {
            return block;
        }
        if (place.isEmpty()) {
            findings.error(opening, "only step, flow, sensor and scenario open a block", "remove the braces");
            return new ModelStatement.Broken(opening, "{", List.of());
        }
        if (!braced) {
            findings.error(opening, "expected '{' to open the " + header.get(0).getText(), "");
        } else if (!closed) {
            findings.error(opening, "this '{' is never closed", "add a '}' after the block's last line");
        }
        return block;
    }

    private static boolean belongsOutside(Token first, Optional<Keywords> place) {
        return Keywords.TOP.allows(first) && place.filter(p -> p.allows(first)).isEmpty();
    }

    private ModelStatement statement(List<CommonToken> line, Keywords place, List<ModelStatement> body) {
        return findings.attempt(() -> parse(line, place, body)).orElseGet(() -> {
            int from = line.get(0).getType() == SsmLexer.NAME ? 0 : 1;
            List<String> names = line.subList(from, Math.min(2, line.size())).stream()
                    .map(Token::getText)
                    .toList();
            return new ModelStatement.Broken(source.at(line.get(0)), line.get(0).getText(), names);
        });
    }

    private ModelStatement parse(List<CommonToken> line, Keywords place, List<ModelStatement> body) {
        requireInPlace(line, place);
        SsmParser.StatementContext tree =
                LineParser.parse(source, line, SsmParser::line).statement();
        return new StatementBuilder(source, body).visit(tree);
    }

    private void requireInPlace(List<CommonToken> line, Keywords place) {
        Token first = line.get(0);
        String word = first.getText();
        Location at = source.at(first);
        if (Keywords.startsStatement(first)) {
            if (!place.allows(first)) {
                String homes = Arrays.stream(Keywords.values())
                        .filter(home -> home.allows(first))
                        .map(Keywords::place)
                        .collect(Collectors.joining(" or "));
                throw new Rejection(at, "'" + word + "' cannot stand " + place.place(), "it belongs " + homes);
            }
            return;
        }
        boolean assigns = line.size() > 1 && Lines.followsChannelName(line.get(1));
        if (Keywords.startsSpread(first) && assigns && line.get(1).getType() != SsmLexer.OPEN_SQUARE) {
            throw new Rejection(at, "'" + word + "' is reserved, and cannot be a name", "choose another");
        }
        if (first.getType() != SsmLexer.NAME) {
            boolean comment = word.equals("%") || word.equals("/");
            throw new Rejection(
                    at,
                    "a statement cannot start with '" + word + "'",
                    comment ? "a comment starts with '#'" : "the line before goes on only while a bracket is open");
        }
        String starts = "a line " + place.place() + " starts with one of: " + String.join(", ", place.words())
                + (place == Keywords.SENSOR ? "; or it is a channel, as in: range [m] = x   sd 1" : "");
        if (!assigns) {
            throw new Rejection(at, "unknown statement '" + word + "'", Spelling.suggest(word, place.words(), starts));
        }
        if (place != Keywords.SENSOR) {
            throw place.words().contains(word)
                    ? new Rejection(
                            source.at(line.get(1)),
                            "unexpected '" + line.get(1).getText() + "' after '" + word + "'",
                            SyntaxErrors.form(word))
                    : new Rejection(at, "a keyword is missing before '" + word + "'", starts);
        }
    }

    private boolean opensBlock(int line) {
        return Keywords.ofBlock(first(line)).isPresent()
                || is(line, SsmLexer.OPEN_BLOCK)
                || (is(line + 1, SsmLexer.OPEN_BLOCK) && !is(line, SsmLexer.CLOSE_BLOCK));
    }

    private boolean is(int line, int type) {
        return line < lines.size() && first(line).getType() == type;
    }

    private Token first(int line) {
        return lines.get(line).get(0);
    }
}
