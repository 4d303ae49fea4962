package sigmaforge.modeldsl.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.antlr.v4.runtime.ParserRuleContext;
import org.jspecify.annotations.Nullable;
import sigmaforge.modeldsl.diagnostics.Location;
import sigmaforge.modeldsl.grammar.SsmBaseVisitor;
import sigmaforge.modeldsl.grammar.SsmLexer;
import sigmaforge.modeldsl.grammar.SsmParser;
import sigmaforge.modeldsl.model.Recipe;
import sigmaforge.modeldsl.syntax.Expression.Name;
import sigmaforge.modeldsl.syntax.ModelStatement.Kind;
import sigmaforge.modeldsl.syntax.ModelStatement.Reference;

/** Turns the parser's tree of one statement into records. */
final class StatementBuilder extends SsmBaseVisitor<ModelStatement> {
    private final Source source;
    private final ExpressionBuilder expressions;
    private final List<ModelStatement> body;

    /** The {@code body} is that of the block which the statement opens, if it opens one. */
    StatementBuilder(Source source, List<ModelStatement> body) {
        this.source = source;
        this.expressions = new ExpressionBuilder(source);
        this.body = body;
    }

    @Override
    public ModelStatement visitModelLine(SsmParser.ModelLineContext line) {
        return new ModelStatement.Title(at(line), name(line.name()), source.heading(line.getStart()));
    }

    @Override
    public ModelStatement visitDeclarationLine(SsmParser.DeclarationLineContext line) {
        Kind kind = Kind.valueOf(line.kind.getText().toUpperCase(Locale.ROOT));
        return declaration(line, kind, reference(line.reference()), line.details());
    }

    @Override
    public ModelStatement visitChannelLine(SsmParser.ChannelLineContext line) {
        return declaration(line, Kind.CHANNEL, new Reference(Optional.empty(), name(line)), line.details());
    }

    private ModelStatement declaration(
            ParserRuleContext line, Kind kind, Reference reference, SsmParser.DetailsContext details) {
        List<ModelStatement.Qualifier> qualifiers = new ArrayList<>();
        Optional<ModelStatement.Bounds> bounds =
                Optional.ofNullable(details.bounds()).map(in -> bounds(in, qualifiers));
        details.qualifier()
                .forEach(given -> qualifiers.add(
                        new ModelStatement.Qualifier(name(given), expressions.optional(given.expression()))));
        return new ModelStatement.Declaration(
                at(line),
                kind,
                reference,
                Optional.ofNullable(details.type())
                        .map(type ->
                                new ModelStatement.TypeName(name(type.name()), expressions.all(type.expression()))),
                Optional.ofNullable(details.unit()).map(expressions::unit),
                expressions.optional(details.expression()),
                bounds,
                Optional.ofNullable(details.spread()).map(this::spread),
                Optional.ofNullable(details.distribution()).map(this::distribution),
                List.copyOf(qualifiers),
                source.comment(line.getStart()));
    }

    /** In {@code in 0 .. known}, the last word is a qualifier, unless the model has a constant of that name. */
    private ModelStatement.Bounds bounds(SsmParser.BoundsContext in, List<ModelStatement.Qualifier> qualifiers) {
        Optional<Expression> high = expressions.optional(in.high);
        if (high.orElse(null) instanceof Name word && word.text().equals("known") && !definesKnown()) {
            qualifiers.add(new ModelStatement.Qualifier(word, Optional.empty()));
            high = Optional.empty();
        }
        return new ModelStatement.Bounds(at(in), expressions.optional(in.low), high);
    }

    private boolean definesKnown() {
        int previous = SsmLexer.NEWLINE;
        for (var token : source.tokens()) {
            if (token.getText().equals("known") && (previous == SsmLexer.CONST || previous == SsmLexer.LET)) {
                return true;
            }
            previous = token.getType();
        }
        return false;
    }

    @Override
    public ModelStatement visitHelperLine(SsmParser.HelperLineContext line) {
        List<Name> parameters = line.parameters.stream().map(this::name).toList();
        return new ModelStatement.HelperLine(
                at(line),
                name(line.name(0)),
                parameters,
                expressions.visit(line.expression()),
                source.comment(line.getStart()));
    }

    @Override
    public ModelStatement visitPriorLine(SsmParser.PriorLineContext line) {
        return new ModelStatement.Prior(at(line), spread(line.spread()));
    }

    @Override
    public ModelStatement visitFilterLine(SsmParser.FilterLineContext line) {
        return new ModelStatement.Filter(at(line), recipe(line.recipe()));
    }

    @Override
    public ModelStatement visitStepLine(SsmParser.StepLineContext line) {
        Optional<ModelStatement.FlowClause> flow = Optional.ofNullable(line.FLOW())
                .map(word -> new ModelStatement.FlowClause(
                        expressions.optional(line.substep), expressions.optional(line.longest)));
        Optional<Expression> period = expressions.optional(line.period);
        return new ModelStatement.StepBlock(
                at(line), period, flow, using(line.recipe()), source.comment(line.getStart()), body);
    }

    @Override
    public ModelStatement visitSensorLine(SsmParser.SensorLineContext line) {
        return new ModelStatement.SensorBlock(
                at(line), name(line.name()), using(line.recipe()), source.comment(line.getStart()), body);
    }

    @Override
    public ModelStatement visitScenarioLine(SsmParser.ScenarioLineContext line) {
        return new ModelStatement.ScenarioBlock(at(line), name(line.name()), body);
    }

    @Override
    public ModelStatement visitGateLine(SsmParser.GateLineContext line) {
        return new ModelStatement.GateLine(
                at(line), expressions.visit(line.probability), expressions.optional(line.streak));
    }

    @Override
    public ModelStatement visitLateLine(SsmParser.LateLineContext line) {
        return new ModelStatement.LateLine(at(line), expressions.visit(line.limit), expressions.optional(line.history));
    }

    @Override
    public ModelStatement visitWhenLine(SsmParser.WhenLineContext line) {
        return new ModelStatement.WhenLine(at(line), expressions.visit(line.expression()));
    }

    @Override
    public ModelStatement visitDurationLine(SsmParser.DurationLineContext line) {
        return new ModelStatement.Duration(at(line), expressions.visit(line.expression()));
    }

    @Override
    public ModelStatement visitTickLine(SsmParser.TickLineContext line) {
        return new ModelStatement.Tick(at(line), expressions.visit(line.expression()));
    }

    @Override
    public ModelStatement visitSampleLine(SsmParser.SampleLineContext line) {
        return new ModelStatement.SampleLine(
                at(line), name(line.name()), expressions.optional(line.expression()), line.NEVER() != null);
    }

    @Override
    public ModelStatement visitLostLine(SsmParser.LostLineContext line) {
        return new ModelStatement.Lost(at(line), expressions.visit(line.expression()));
    }

    @Override
    public ModelStatement visitFaultLine(SsmParser.FaultLineContext line) {
        Reference target =
                line.name() == null ? reference(line.reference()) : new Reference(Optional.empty(), name(line.name()));
        return new ModelStatement.FaultLine(
                at(line),
                line.getStart().getText(),
                target,
                expressions.all(line.expression()),
                expressions.optional(line.window().from),
                expressions.optional(line.window().to));
    }

    private Optional<Recipe> using(SsmParser.@Nullable RecipeContext recipe) {
        return Optional.ofNullable(recipe).map(this::recipe);
    }

    Recipe recipe(SsmParser.RecipeContext recipe) {
        List<Recipe.Term> terms = recipe.term().stream().map(this::term).toList();
        return new Recipe(terms.get(0), terms.subList(1, terms.size()));
    }

    private Recipe.Term term(SsmParser.TermContext term) {
        return new Recipe.Term(
                term.name().getText(),
                at(term),
                term.argument().stream().map(this::argument).toList());
    }

    private Recipe.Argument argument(SsmParser.ArgumentContext argument) {
        Recipe.Value value = argument.term() != null
                ? new Recipe.Named(term(argument.term()))
                : new Recipe.Numeric((argument.MINUS() == null ? 1 : -1) * expressions.number(argument.NUMBER()));
        return new Recipe.Argument(argument.name().getText(), at(argument), value);
    }

    private ModelStatement.SpreadClause spread(SsmParser.SpreadContext spread) {
        return new ModelStatement.SpreadClause(name(spread), expressions.visit(spread.expression()));
    }

    private ModelStatement.DistributionClause distribution(SsmParser.DistributionContext distribution) {
        return new ModelStatement.DistributionClause(
                name(distribution.name()),
                distribution.parameter().stream()
                        .map(parameter -> new ModelStatement.DistributionArgument(
                                Optional.ofNullable(parameter.label()).map(this::name),
                                expressions.visit(parameter.expression()),
                                Optional.ofNullable(parameter.distribution()).map(this::distribution)))
                        .toList());
    }

    private Reference reference(SsmParser.ReferenceContext reference) {
        return new Reference(Optional.ofNullable(reference.owner).map(this::name), name(reference.member));
    }

    private Name name(ParserRuleContext context) {
        return expressions.name(context.getStart());
    }

    private Location at(ParserRuleContext context) {
        return source.at(context.getStart());
    }
}
