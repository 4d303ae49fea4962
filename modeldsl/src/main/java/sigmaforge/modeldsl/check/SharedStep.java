package sigmaforge.modeldsl.check;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import sigmaforge.modeldsl.diagnostics.Rejection;
import sigmaforge.modeldsl.graph.Derivatives;
import sigmaforge.modeldsl.graph.Evaluator;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.graph.Nodes;
import sigmaforge.modeldsl.model.Block;
import sigmaforge.modeldsl.model.Block.Equation;
import sigmaforge.modeldsl.model.Distribution;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Noise;
import sigmaforge.modeldsl.model.Spread;
import sigmaforge.modeldsl.model.Step;
import sigmaforge.modeldsl.model.StepPart;
import sigmaforge.modeldsl.model.Variable;

/**
 * Rewrites a step so that it can cover a part of a sample's interval, with its share of each amount and of the whole
 * step's noise. Every recipe and smoother then cuts a step rightly without knowing of it.
 */
final class SharedStep {

    /** A step so short that only the lowest power of its length is left in a gain. */
    private static final double SHORT = 1e-6;

    private static final int TRIAL_POINTS = 4;

    private final Model model;
    private final Block block;
    private final Graph graph;
    private final Expr share;
    private final List<Expr> amounts;

    /** What an amount is in a part, and what t and dt are in the whole. */
    private final Map<Expr, Expr> inPart = new HashMap<>();

    private final Map<Expr, Expr> inWhole = new HashMap<>();

    private SharedStep(Model model, StepPart part) {
        this.model = model;
        block = model.step().block();
        share = part.share();
        graph = share.graph();
        amounts = Variable.symbols(model.inputs().stream()
                .filter(input -> input.timing() == Model.Input.Timing.ACCUMULATED)
                .map(Model.Input::variable)
                .toList());
        amounts.forEach(amount -> inPart.put(amount, amount.times(share)));
        if (!model.dt().isConstant()) {
            Expr whole = model.dt().over(share);
            inWhole.put(model.dt(), whole);
            inWhole.put(model.time(), model.time().minus(part.before().times(whole)));
        }
    }

    /** The model with a step that can be cut, if the timing of its inputs calls for one. */
    static Model of(Model model) {
        if (model.inputs().stream().allMatch(Model.Input::isPlain)) {
            return model;
        }
        Graph graph = model.time().graph();
        StepPart part = new StepPart(graph.symbol("share"), graph.symbol("shareBefore"));
        Step step = model.step();
        for (Model.Input input : model.inputs()) {
            if (input.timing() == Model.Input.Timing.ACCUMULATED
                    && step.flow().isPresent()
                    && !Nodes.dependingOn(
                                    input.variable().symbols(), step.block().values())
                            .isEmpty()) {
                throw new Rejection(
                        input.variable().at(),
                        "a flow takes rates, and '" + input.variable().name() + "' is an accumulated amount",
                        "give its rate as an 'averaged' input, or write the dynamics as a step");
            }
        }
        // A flow's noise is white, and so is shared out as it is written.
        Block block = step.flow().isPresent() ? step.block() : new SharedStep(model, part).block(part);
        return model.with(new Step(step.comment(), step.period(), block, step.flow()), part);
    }

    private Block block(StepPart part) {
        Optional<Block> exact =
                model.dt().isConstant() ? Optional.empty() : LinearPart.of(model, part, amounts, this::sharedSpread);
        return exact.orElseGet(this::rewritten);
    }

    private Block rewritten() {
        Map<Noise, Noise> noises = new HashMap<>();
        Map<Expr, Expr> values = new HashMap<>(inPart);
        for (Noise noise : block.noises()) {
            noises.put(noise, model.dt().isConstant() ? mapped(noise, this::part) : shared(noise, values));
        }
        List<Equation> equations = block.equations().stream()
                .map(equation -> {
                    Optional<Noise> added = equation.added().map(noises::get);
                    List<Expr> value = added.flatMap(Noise::distribution)
                            .map(Distribution::mean)
                            .orElseGet(() -> graph.substitute(equation.value(), values));
                    return new Equation(equation.at(), equation.target(), value, added);
                })
                .toList();
        return new Block(block.at(), block.noises().stream().map(noises::get).toList(), equations, block.using());
    }

    private List<Expr> part(List<Expr> values) {
        return graph.substitute(values, inPart);
    }

    private List<Expr> whole(List<Expr> values) {
        return graph.substitute(values, inWhole);
    }

    private static Noise mapped(Noise noise, UnaryOperator<List<Expr>> rule) {
        return noise.distribution()
                .map(law -> new Noise(noise.variable(), law.mapped(rule)))
                .orElseGet(() -> new Noise(noise.variable(), noise.spread().mapped(rule)));
    }

    /**
     * A noise whose gain goes as the k-th power of the share has its variance multiplied by the power 1 - 2k, so that what it
     * adds to the states goes as the share. A draw from a distribution is scaled instead, by an entry in the values.
     */
    private Noise shared(Noise noise, Map<Expr, Expr> values) {
        if (block.equations().stream().anyMatch(equation -> equation.added().equals(Optional.of(noise)))) {
            return noise.distribution()
                    .map(law -> new Noise(noise.variable(), sharedLaw(law, noise)))
                    .orElseGet(() -> new Noise(noise.variable(), sharedSpread(noise.spread())));
        }
        Noise whole = mapped(noise, this::whole);
        List<Expr> symbols = noise.variable().symbols();
        int[] orders = symbols.stream().mapToInt(this::twiceTheOrderOfItsGain).toArray();
        if (whole.distribution().isPresent()) {
            List<Expr> mean = whole.distribution().get().mean();
            List<Expr> ownMean = part(noise.distribution().orElseThrow().mean());
            for (int i = 0; i < orders.length; i++) {
                Expr deviation = symbols.get(i).minus(mean.get(i));
                values.put(symbols.get(i), ownMean.get(i).plus(deviation.times(rootOfShareTo(1 - orders[i]))));
            }
            return whole;
        }
        List<List<Expr>> rows = new ArrayList<>();
        for (int order : orders) {
            List<Expr> row = whole.spread().covariance().get(rows.size());
            rows.add(IntStream.range(0, orders.length)
                    .mapToObj(j ->
                            row.get(j).isZero() ? row.get(j) : row.get(j).times(rootOfShareTo(2 - order - orders[j])))
                    .toList());
        }
        return new Noise(
                noise.variable(), new Spread(List.copyOf(rows), whole.spread().magnitudes()));
    }

    private Spread sharedSpread(Spread spread) {
        return spread.mapped(this::whole).times(share);
    }

    /** The distribution of a state's next value. */
    private Distribution sharedLaw(Distribution law, Noise noise) {
        if (law instanceof Distribution.Normal normal) {
            return new Distribution.Normal(part(normal.mean()), sharedSpread(normal.spread()));
        }
        if (law instanceof Distribution.Student student) {
            return new Distribution.Student(
                    whole(List.of(student.dof())).get(0), part(student.mean()), sharedSpread(student.scale()));
        }
        if (model.inputs().stream().allMatch(input -> input.timing() == Model.Input.Timing.HELD)) {
            return law;
        }
        throw new Rejection(
                noise.variable().at(),
                "a reading may cut the step of an averaged or accumulated input, and this distribution cannot be shared out",
                "draw it on a noise line and add that, or give the step a period with 'step every'");
    }

    private Expr rootOfShareTo(int power) {
        Expr result = power % 2 == 0 ? graph.one() : share.sqrt();
        for (int i = 0; i < Math.abs(power) / 2; i++) {
            result = result.times(share);
        }
        return power < 0 ? result.reciprocal() : result;
    }

    /**
     * Found from numbers, as no rule on the expression would see that sqrt(1 - exp(-dt)) has the order 1/2. Of several
     * points, the lowest order counts, since a gain may vanish at one.
     */
    private int twiceTheOrderOfItsGain(Expr noise) {
        List<Expr> gains = Derivatives.of(block.values(), noise);
        return IntStream.range(0, TRIAL_POINTS)
                .mapToDouble(point -> StrictMath.log(size(gains, point, 4 * SHORT) / size(gains, point, SHORT)))
                .filter(Double::isFinite)
                .mapToInt(logarithm -> (int) Math.round(logarithm / StrictMath.log(2)))
                .min()
                .orElse(0);
    }

    private double size(List<Expr> gains, int point, double length) {
        Map<Expr, Double> known = new HashMap<>(Map.of(model.dt(), length));
        amounts.forEach(amount -> known.put(amount, length * arbitrary(amount, point)));
        for (Model.Param param : point == 0 ? List.<Model.Param>of() : model.params()) {
            for (int i = 0; i < param.initial().size(); i++) {
                known.put(param.variable().symbols().get(i), param.initial().get(i));
            }
        }
        Set<Expr> noises = Set.copyOf(
                Variable.symbols(block.noises().stream().map(Noise::variable).toList()));
        model.inputs().forEach(input -> input.stale().ifPresent(stale -> known.put(stale.flag(), point % 2.0)));
        double size = 0;
        for (double gain : Evaluator.evaluate(
                gains, symbol -> noises.contains(symbol) ? 0 : known.getOrDefault(symbol, arbitrary(symbol, point)))) {
            size += Double.isFinite(gain) ? Math.abs(gain) : 0;
        }
        return size;
    }

    /** Between 0.2 and 0.8, and the same on every run. */
    private static double arbitrary(Expr symbol, int point) {
        return 0.2 + 0.6 * ((symbol.id() + 1) * (point + 1) * 0.618_033_988_749_895 % 1);
    }
}
