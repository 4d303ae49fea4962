package sigmaforge.modeldsl.syntax;

import java.util.List;
import java.util.Optional;
import org.antlr.v4.runtime.Token;
import sigmaforge.modeldsl.grammar.SsmLexer;

/** The words that start a statement, and the place where each may stand. */
enum Keywords {
    TOP("at the top level", "model const param input state let fn prior filter step flow sensor scenario"),
    STEP("in the step", "next noise let const fn"),
    FLOW("in a flow", "der noise let const fn"),
    SENSOR("in a sensor", "input noise when gate late let const fn"),
    SCENARIO("in a scenario", "duration every input truth set sample lost outliers dropouts delay bias let const fn");

    private final String place;
    private final String words;

    Keywords(String place, String words) {
        this.place = place;
        this.words = " " + words + " ";
    }

    String place() {
        return place;
    }

    List<String> words() {
        return List.of(words.strip().split(" "));
    }

    boolean allows(Token first) {
        return first.getType() == SsmLexer.NAME ? this == SENSOR : words.contains(" " + first.getText() + " ");
    }

    /** The grammar lists the statements' keywords first, then the other keywords, then the reserved words. */
    static boolean startsStatement(Token token) {
        return token.getType() >= SsmLexer.MODEL && token.getType() <= SsmLexer.BIAS;
    }

    static boolean isName(Token token) {
        return token.getType() == SsmLexer.NAME || (token.getType() >= SsmLexer.MODEL && token.getType() < SsmLexer.SD);
    }

    static boolean startsSpread(Token token) {
        return token.getType() >= SsmLexer.SD && token.getType() <= SsmLexer.PSD;
    }

    /** The keywords inside the block that this word opens, if it opens one. */
    static Optional<Keywords> ofBlock(Token header) {
        return switch (header.getType()) {
            case SsmLexer.STEP -> Optional.of(STEP);
            case SsmLexer.FLOW -> Optional.of(FLOW);
            case SsmLexer.SENSOR -> Optional.of(SENSOR);
            case SsmLexer.SCENARIO -> Optional.of(SCENARIO);
            default -> Optional.empty();
        };
    }
}
