package sigmaforge.testing.textbook;

import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.distribution.continuous.ChiSquaredDistribution;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import sigmaforge.codegen.algorithm.filter.AtPrior;
import sigmaforge.modeldsl.ModelReader;
import sigmaforge.modeldsl.graph.Evaluator;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.model.Block;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Recipe;
import sigmaforge.modeldsl.model.Sensor;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.runtime.Status;

/**
 * The Gaussian filter as books print it, with the indices and units of an Estimator. It expects well-behaved input, and
 * points within half a turn of the mean.
 */
public final class TextbookFilter {
    private final Model model;
    private final TextbookManifold manifold;
    private final Recipe recipe;
    private final List<TextbookModifier> modifiers;
    private final Map<Expr, Double> known = new HashMap<>();
    private final Map<Block, TextbookFunction> functions = new IdentityHashMap<>();
    private final Map<Block, TextbookTransform> transforms = new IdentityHashMap<>();
    private Gaussian estimate;
    private double time;
    private long fixedSteps;
    private double nis;
    private double[] innovation = {};

    public TextbookFilter(Model model, String recipeText) {
        this.recipe = ModelReader.recipe(recipeText);
        this.model = model;
        this.manifold = new TextbookManifold(model.stateVariables());
        this.modifiers =
                recipe.modifiers().stream().map(TextbookRecipes::modifier).toList();
        model.params().forEach(param -> start(param.variable(), param.initial()));
        model.allInputs().forEach(input -> start(input.variable(), input.initial()));
        known.put(model.time(), 0.0);
        known.put(model.dt(), 0.0);
        List<Expr> mean =
                model.states().stream().flatMap(state -> state.mean().stream()).toList();
        this.estimate = new Gaussian(
                manifold.canonical(Evaluator.evaluate(mean, known::get)),
                TextbookFunction.covariance(model.prior(), known));
    }

    public void setInput(int index, double value) {
        set(model.inputVariables(), index, value);
    }

    public void setParam(int index, double value) {
        set(model.paramVariables(), index, value);
    }

    public void predict(double dt) {
        if (dt == 0) {
            return;
        }
        OptionalDouble period = model.step().period();
        if (period.isEmpty()) {
            step(time, dt);
        } else {
            for (; fixedSteps < Math.round((time + dt) / period.getAsDouble()); fixedSteps++) {
                step(fixedSteps * period.getAsDouble(), period.getAsDouble());
            }
        }
        time += dt;
        known.put(model.time(), time);
    }

    public Status update(int index, double[] values) {
        Sensor sensor = model.sensors().get(index);
        TextbookManifold channels = new TextbookManifold(sensor.channels());
        TextbookTransform.Moments predicted = predictReading(sensor, values);
        double[] reading =
                scaled(Arrays.copyOfRange(values, values.length - channels.size(), values.length), channels.units(), 1);
        RealVector residuals = channels.minus(reading, channels.plus(predicted.centre(), predicted.meanOffset()));
        int[] present = IntStream.range(0, channels.errorSize())
                .filter(i -> !Double.isNaN(residuals.getEntry(i)))
                .toArray();
        if (present.length == 0) {
            return Status.NO_READING;
        }
        RealVector residual = new ArrayRealVector(
                Arrays.stream(present).mapToDouble(residuals::getEntry).toArray());
        RealMatrix innovationCovariance = predicted.covariance().getSubMatrix(present, present);
        RealMatrix inverse =
                new LUDecomposition(innovationCovariance, 0).getSolver().getInverse();
        nis = residual.dotProduct(inverse.operate(residual));
        innovation =
                scaled(residuals.map(value -> Double.isNaN(value) ? 0 : value).toArray(), channels.errorUnits(), -1);
        if (sensor.gate()
                .filter(gate ->
                        new ChiSquaredDistribution(present.length).cumulativeProbability(nis) > gate.probability())
                .isPresent()) {
            return Status.REJECTED;
        }
        RealMatrix gain = predicted
                .cross()
                .getSubMatrix(IntStream.range(0, manifold.errorSize()).toArray(), present)
                .multiply(inverse);
        RealVector correction = gain.operate(residual);
        estimate = new Gaussian(
                manifold.canonical(manifold.plus(estimate.mean(), correction)),
                Dense.through(
                        manifold.transport(correction),
                        estimate.covariance().subtract(Dense.through(gain, innovationCovariance))));
        return Status.OK;
    }

    /** The sensor's inputs, followed by channels drawn from their prediction with its standard deviations times {@code surprise}. */
    public double[] plausibleReading(int index, double[] inputs, double surprise, Random random) {
        Sensor sensor = model.sensors().get(index);
        TextbookManifold channels = new TextbookManifold(sensor.channels());
        TextbookTransform.Moments predicted = predictReading(sensor, inputs);
        double[] draw = DoubleStream.generate(() -> surprise * random.nextGaussian())
                .limit(channels.errorSize())
                .toArray();
        RealVector error = predicted
                .meanOffset()
                .add(Dense.cholesky(predicted.covariance()).operate(new ArrayRealVector(draw)));
        double[] reading = scaled(channels.canonical(channels.plus(predicted.centre(), error)), channels.units(), -1);
        return DoubleStream.concat(Arrays.stream(inputs), Arrays.stream(reading))
                .toArray();
    }

    public double[] state() {
        return scaled(estimate.mean(), manifold.units(), -1);
    }

    public double[][] covariance() {
        double[] units = manifold.errorUnits();
        double[][] covariance = estimate.covariance().getData();
        for (int i = 0; i < units.length; i++) {
            for (int j = 0; j < units.length; j++) {
                covariance[i][j] /= units[i] * units[j];
            }
        }
        return covariance;
    }

    /** How far another estimate is from this one, for each row of the covariance. */
    public double[] errorOf(double[] state) {
        return scaled(
                manifold.minus(scaled(state, manifold.units(), 1), estimate.mean())
                        .toArray(),
                manifold.errorUnits(),
                -1);
    }

    /** Of the last reading of any sensor. */
    public double nis() {
        return nis;
    }

    /** Of the last reading of any sensor. */
    public double[] innovation() {
        return innovation.clone();
    }

    private void step(double start, double dt) {
        known.put(model.time(), start);
        known.put(model.dt(), dt);
        TextbookTransform.Moments next = moments(model.step().block());
        estimate = new Gaussian(manifold.canonical(manifold.plus(next.centre(), next.meanOffset())), next.covariance());
        modifiers.forEach(modifier -> estimate = modifier.afterPrediction(estimate));
    }

    private TextbookTransform.Moments predictReading(Sensor sensor, double[] values) {
        for (int i = 0; i < Variable.size(sensor.inputs()); i++) {
            set(sensor.inputs(), i, values[i]);
        }
        return moments(sensor.block());
    }

    private TextbookTransform.Moments moments(Block block) {
        Recipe own = block.using().orElse(recipe);
        boolean augmented = Stream.concat(
                        modifiers.stream(), own.modifiers().stream().map(TextbookRecipes::modifier))
                .anyMatch(TextbookModifier::appendsAllNoise);
        TextbookTransform transform = transforms.computeIfAbsent(
                block, key -> TextbookRecipes.method(own.method(), new AtPrior(model, block, augmented)));
        TextbookFunction function =
                functions.computeIfAbsent(block, key -> new TextbookFunction(block, model.stateVariables(), augmented));
        return transform.of(function.about(estimate, known));
    }

    private void start(Variable variable, List<Double> initial) {
        IntStream.range(0, initial.size())
                .forEach(i -> known.put(variable.symbols().get(i), initial.get(i)));
    }

    private void set(List<Variable> variables, int index, double value) {
        known.put(Variable.symbols(variables).get(index), value * new TextbookManifold(variables).units()[index]);
    }

    private static double[] scaled(double[] values, double[] units, int power) {
        return IntStream.range(0, values.length)
                .mapToDouble(i -> values[i] * Math.pow(units[i], power))
                .toArray();
    }
}
