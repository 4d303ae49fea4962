package sigmaforge.modeldsl.syntax;

import static sigmaforge.modeldsl.grammar.SsmLexer.AND;
import static sigmaforge.modeldsl.grammar.SsmLexer.ASSIGN;
import static sigmaforge.modeldsl.grammar.SsmLexer.CLOSE_BLOCK;
import static sigmaforge.modeldsl.grammar.SsmLexer.CLOSE_ROUND;
import static sigmaforge.modeldsl.grammar.SsmLexer.CLOSE_SQUARE;
import static sigmaforge.modeldsl.grammar.SsmLexer.COLON;
import static sigmaforge.modeldsl.grammar.SsmLexer.DOT;
import static sigmaforge.modeldsl.grammar.SsmLexer.FILTER;
import static sigmaforge.modeldsl.grammar.SsmLexer.FN;
import static sigmaforge.modeldsl.grammar.SsmLexer.IN;
import static sigmaforge.modeldsl.grammar.SsmLexer.MINUS;
import static sigmaforge.modeldsl.grammar.SsmLexer.NAME;
import static sigmaforge.modeldsl.grammar.SsmLexer.NEWLINE;
import static sigmaforge.modeldsl.grammar.SsmLexer.NOT;
import static sigmaforge.modeldsl.grammar.SsmLexer.NUMBER;
import static sigmaforge.modeldsl.grammar.SsmLexer.OPEN_BLOCK;
import static sigmaforge.modeldsl.grammar.SsmLexer.OPEN_ROUND;
import static sigmaforge.modeldsl.grammar.SsmLexer.OPEN_SQUARE;
import static sigmaforge.modeldsl.grammar.SsmLexer.OR;
import static sigmaforge.modeldsl.grammar.SsmLexer.TILDE;
import static sigmaforge.modeldsl.grammar.SsmLexer.WHEN;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.antlr.v4.runtime.CommonToken;
import org.antlr.v4.runtime.Token;

/** Cuts tokens into statements. A line goes on while a bracket is open, and each brace is a line of its own. */
final class Lines {
    private static final Set<Integer> AFTER_CHANNEL_NAME = Set.of(ASSIGN, COLON, OPEN_SQUARE, TILDE);
    private static final Set<Integer> INFIX_WORDS = Set.of(AND, OR, IN);

    private static final int LONGEST_HEAD = 100;

    private Lines() {}

    static List<List<CommonToken>> of(List<CommonToken> tokens) {
        List<List<CommonToken>> lines = new ArrayList<>();
        List<CommonToken> line = new ArrayList<>();
        int open = 0;
        for (int i = 0; i < tokens.size(); i++) {
            CommonToken token = tokens.get(i);
            int type = token.getType();
            boolean brace = type == OPEN_BLOCK || type == CLOSE_BLOCK;
            if (brace || (type == NEWLINE && (open <= 0 || startsAfresh(tokens, i + 1, line)))) {
                finish(line, lines);
                line = new ArrayList<>();
                open = 0;
            } else if (type != NEWLINE) {
                line.add(token);
                open += bracketChange(token);
            }
            if (brace) {
                lines.add(List.of(token));
            }
        }
        finish(line, lines);
        return lines;
    }

    /** Whether the text from here cannot continue an expression, so that an open bracket was left open by mistake. */
    private static boolean startsAfresh(List<CommonToken> tokens, int from, List<CommonToken> statement) {
        if (from + 1 < tokens.size() && Keywords.startsStatement(tokens.get(from))) {
            CommonToken second = tokens.get(from + 1);
            if (isOperand(second) || second.getType() == OPEN_BLOCK) {
                return true;
            }
        }
        for (int i = from; i < tokens.size() && tokens.get(i).getType() != NEWLINE; i++) {
            if (tokens.get(i).getType() == ASSIGN) {
                return !namesArguments(statement);
            }
        }
        return false;
    }

    private static boolean namesArguments(List<CommonToken> statement) {
        int keyword = statement.get(0).getType();
        // A distribution's '~' follows the name, its type and its unit, so a long line need not be searched to its end.
        return keyword == FILTER
                || keyword == FN
                || statement.stream().limit(LONGEST_HEAD).anyMatch(token -> token.getType() == TILDE);
    }

    /** Marks as names the keywords that the grammar could not otherwise tell from names. */
    private static void finish(List<CommonToken> line, List<List<CommonToken>> lines) {
        if (line.isEmpty()) {
            return;
        }
        CommonToken first = line.get(0);
        boolean channel = line.size() > 1 && followsChannelName(line.get(1));
        if (Keywords.isName(first) && (channel || !Keywords.startsStatement(first))) {
            first.setType(NAME);
        }
        for (int i = 1; i < line.size(); i++) {
            boolean declared =
                    (i == 1 && first.getType() != WHEN) || line.get(i - 1).getType() == DOT;
            if (line.get(i).getType() == NOT && (declared || !negates(line, i + 1))) {
                line.get(i).setType(NAME);
            }
        }
        lines.add(line);
    }

    static int bracketChange(Token token) {
        return switch (token.getType()) {
            case OPEN_ROUND, OPEN_SQUARE -> 1;
            case CLOSE_ROUND, CLOSE_SQUARE -> -1;
            default -> 0;
        };
    }

    static boolean followsChannelName(CommonToken token) {
        return AFTER_CHANNEL_NAME.contains(token.getType());
    }

    private static boolean negates(List<CommonToken> line, int next) {
        if (next == line.size()) {
            return false;
        }
        CommonToken token = line.get(next);
        boolean sign = token.getType() == MINUS
                && !Source.touch(line.get(next - 1), token)
                && next + 1 < line.size()
                && Source.touch(token, line.get(next + 1));
        return sign || isOperand(token) || token.getType() == OPEN_ROUND;
    }

    private static boolean isOperand(CommonToken token) {
        return token.getType() == NUMBER || (Keywords.isName(token) && !INFIX_WORDS.contains(token.getType()));
    }
}
