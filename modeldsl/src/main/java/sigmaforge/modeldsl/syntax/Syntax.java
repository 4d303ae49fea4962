package sigmaforge.modeldsl.syntax;

import java.util.List;
import org.antlr.v4.runtime.CommonToken;
import org.antlr.v4.runtime.Token;
import sigmaforge.modeldsl.diagnostics.Findings;
import sigmaforge.modeldsl.diagnostics.Rejection;
import sigmaforge.modeldsl.grammar.SsmLexer;
import sigmaforge.modeldsl.grammar.SsmParser;
import sigmaforge.modeldsl.model.Recipe;

/** Parses the three kinds of text that users write: models, recipes and settings. */
public final class Syntax {
    private Syntax() {}

    /** Lines with errors are reported to the findings, and stay in the result as {@link ModelStatement.Broken}. */
    public static ModelText model(String file, String text, Findings findings) {
        return new Outline(new Source(file, text, findings), findings).read();
    }

    /** A bad recipe is a {@link Rejection}. */
    public static Recipe recipe(String origin, String text, Findings findings) {
        Source source = new Source(origin, text, findings);
        List<CommonToken> line = oneLine(source);
        if (line.isEmpty()) {
            throw new Rejection(source.start(), "the recipe is empty", SyntaxErrors.RECIPE);
        }
        SsmParser.WholeRecipeContext tree = LineParser.parse(source, line, SsmParser::wholeRecipe);
        return new StatementBuilder(source, List.of()).recipe(tree.recipe());
    }

    /** A bad setting is a {@link Rejection}. */
    public static Setting setting(String text, Findings findings) {
        Source source = new Source("--set", text, findings);
        List<CommonToken> line = oneLine(source);
        if (line.size() < 2 || line.get(1).getType() != SsmLexer.ASSIGN) {
            throw new Rejection(source.start(), "expected name=value", "set a vector as a whole: name=[1,2,3]");
        }
        if (Keywords.isName(line.get(0))) {
            line.get(0).setType(SsmLexer.NAME);
        }
        SsmParser.SettingContext tree = LineParser.parse(source, line, SsmParser::setting);
        ExpressionBuilder builder = new ExpressionBuilder(source);
        return new Setting(
                builder.name(line.get(0)),
                builder.visit(tree.expression()),
                line.stream().map(Token::getText).toList());
    }

    private static List<CommonToken> oneLine(Source source) {
        return source.tokens().stream()
                .filter(token -> token.getType() != SsmLexer.NEWLINE)
                .toList();
    }
}
