package sigmaforge.testing.textbook;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import sigmaforge.modeldsl.graph.Evaluator;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.model.Block;
import sigmaforge.modeldsl.model.Noise;
import sigmaforge.modeldsl.model.Spread;
import sigmaforge.modeldsl.model.Variable;

/**
 * A step or a sensor, evaluated plainly about an estimate. Its argument is an offset: the state's error, followed by
 * the noises that are appended to the state.
 */
final class TextbookFunction {
    private final List<Expr> stateSymbols;
    private final ForwardEvaluator circuit;
    private final TextbookManifold from;
    private final TextbookManifold to;
    private final List<Source> appended = new ArrayList<>();
    private final List<Source> linear = new ArrayList<>();
    private Gaussian estimate;
    private double[] settings;

    /** A noise, with the first row of the output's error that it moves if it is a trailing spread, or else -1. */
    private static final class Source {
        final Noise noise;
        final int row;
        final int size;
        RealMatrix covariance;

        Source(Noise noise, int row) {
            this.noise = noise;
            this.row = row;
            this.size = noise.variable().type().errorSize();
        }
    }

    TextbookFunction(Block block, List<Variable> states, boolean augmented) {
        List<Expr> outputs = block.equations().stream()
                .flatMap(equation -> equation.value().stream())
                .toList();
        this.stateSymbols = Variable.symbols(states);
        this.from = new TextbookManifold(states);
        this.to = new TextbookManifold(block.targets());
        List<Expr> symbols = new ArrayList<>(stateSymbols);
        block.noises().forEach(noise -> symbols.addAll(noise.variable().symbols()));
        this.circuit = new ForwardEvaluator(
                outputs, symbols.stream().mapToInt(Expr::id).max().orElseThrow());
        Map<Noise, Integer> rows = new HashMap<>();
        int row = 0;
        for (Block.Equation equation : block.equations()) {
            if (equation.added().isPresent()) {
                rows.put(equation.added().get(), row);
            }
            row += equation.target().type().errorSize();
        }
        Set<Noise> nonlinear = NoiseUse.nonlinear(block.noises(), outputs);
        for (Noise noise : block.noises()) {
            (augmented || nonlinear.contains(noise) ? appended : linear)
                    .add(new Source(noise, rows.getOrDefault(noise, -1)));
        }
    }

    static RealMatrix covariance(Spread spread, Map<Expr, Double> known) {
        int size = spread.covariance().size();
        double[] entries = Evaluator.evaluate(
                spread.covariance().stream().flatMap(List::stream).toList(), known::get);
        RealMatrix covariance = MatrixUtils.createRealMatrix(size, size);
        for (int i = 0; i < entries.length; i++) {
            covariance.setEntry(i / size, i % size, entries[i]);
        }
        return covariance;
    }

    /** Moves the function to this estimate, and to these values of inputs, params and times. */
    TextbookFunction about(Gaussian centre, Map<Expr, Double> known) {
        estimate = centre;
        settings = circuit.blank();
        known.forEach((symbol, value) -> {
            if (symbol.id() < settings.length) {
                settings[symbol.id()] = value;
            }
        });
        // The spread of a distribution may follow the state. It is taken at the mean, as the extended filter does.
        Map<Expr, Double> atMean = new HashMap<>(known);
        for (int i = 0; i < stateSymbols.size(); i++) {
            atMean.put(stateSymbols.get(i), centre.mean()[i]);
        }
        appended.forEach(source -> source.covariance = covariance(source.noise.spread(), atMean));
        linear.forEach(source -> source.covariance = covariance(source.noise.spread(), atMean));
        return this;
    }

    TextbookManifold outputManifold() {
        return to;
    }

    /** The mean in the coordinates of an offset, with NaN in the rows of quaternions and noises. */
    RealVector origin() {
        return from.flat(estimate.mean())
                .append(new ArrayRealVector(offsetCovariance().getRowDimension() - from.errorSize(), Double.NaN));
    }

    RealMatrix offsetCovariance() {
        List<RealMatrix> blocks = new ArrayList<>(List.of(estimate.covariance()));
        appended.forEach(source -> blocks.add(source.covariance));
        return Dense.blockDiagonal(blocks);
    }

    double[] at(RealVector offset) {
        RealVector added = new ArrayRealVector(to.errorSize());
        int at = from.errorSize();
        for (Source source : appended) {
            if (source.row >= 0) {
                added.setSubVector(source.row, offset.getSubVector(at, source.size));
            }
            at += source.size;
        }
        return to.plus(circuit.evaluate(symbols(offset)), added);
    }

    /** The offset at which a rule's point lies: on a wide quaternion it is a twist about the widest axis, then a swing. */
    RealVector placed(RealVector point) {
        RealVector twists = twists(point);
        RealVector offset = point.copy();
        for (int at : from.rotations()) {
            RealVector twist = twists.getSubVector(at, 3);
            offset.setSubVector(
                    at,
                    TextbookManifold.composed(twist, point.getSubVector(at, 3).subtract(twist)));
        }
        return offset;
    }

    /** The output's error at a rule's point, with its quaternions as a twist plus a swing. */
    RealVector errorAt(RealVector point) {
        RealVector error = to.minus(at(placed(point)), at(point.mapMultiply(0)));
        RealVector twists = twists(point);
        if (twists.getNorm() > 0) {
            RealVector passedOn = jacobian().operate(twists);
            for (int at : to.rotations()) {
                RealVector twist = passedOn.getSubVector(at, 3);
                error.setSubVector(
                        at, twist.add(TextbookManifold.composed(twist.mapMultiply(-1), error.getSubVector(at, 3))));
            }
        }
        return error;
    }

    private RealVector twists(RealVector point) {
        double narrow = to.rotations().isEmpty() ? 0.05 : 0.5;
        RealVector twists = new ArrayRealVector(point.getDimension());
        for (int at : from.rotations()) {
            RealMatrix p = estimate.covariance().getSubMatrix(at, at + 2, at, at + 2);
            double share = Math.min(1, p.getTrace() / (narrow * narrow) - 1);
            if (share > 0) {
                RealMatrix fourth = p.power(4);
                twists.setSubVector(
                        at, fourth.operate(point.getSubVector(at, 3)).mapMultiply(share / fourth.getTrace()));
            }
        }
        return twists;
    }

    /** Of the output's error in the offset, at no offset. */
    RealMatrix jacobian() {
        RealVector zero = new ArrayRealVector(offsetCovariance().getRowDimension());
        double[] nodes = symbols(zero);
        double[] value = circuit.evaluate(nodes);
        RealMatrix jacobian = MatrixUtils.createRealMatrix(to.errorSize(), zero.getDimension());
        int column = 0;
        for (; column < from.errorSize(); column++) {
            double[] velocity = from.velocity(estimate.mean(), column);
            jacobian.setColumnVector(column, to.errorRate(value, circuit.derivatives(nodes, stateSymbols, velocity)));
        }
        for (Source source : appended) {
            jacobian.setSubMatrix(gain(source, zero).getData(), 0, column);
            column += source.size;
        }
        return jacobian;
    }

    /** G Q Gᵀ of the noise that is not appended, with the gain G at this offset. */
    RealMatrix addedCovariance(RealVector offset) {
        RealMatrix sum = MatrixUtils.createRealMatrix(to.errorSize(), to.errorSize());
        for (Source source : linear) {
            if (source.row < 0) {
                sum = sum.add(Dense.through(gain(source, offset), source.covariance));
            } else {
                for (int i = 0; i < source.size * source.size; i++) {
                    sum.addToEntry(
                            source.row + i / source.size,
                            source.row + i % source.size,
                            source.covariance.getEntry(i / source.size, i % source.size));
                }
            }
        }
        return sum;
    }

    /** Whether {@link #addedCovariance} may depend on the offset. */
    boolean hasNoiseGain() {
        return linear.stream().anyMatch(source -> source.row < 0);
    }

    private RealMatrix gain(Source source, RealVector offset) {
        RealMatrix identity = MatrixUtils.createRealIdentityMatrix(source.size);
        RealMatrix gain = MatrixUtils.createRealMatrix(to.errorSize(), source.size);
        if (source.row >= 0) {
            gain.setSubMatrix(identity.getData(), source.row, 0);
            return gain;
        }
        double[] nodes = symbols(offset);
        double[] value = circuit.evaluate(nodes);
        for (int i = 0; i < source.size; i++) {
            gain.setColumnVector(
                    i,
                    to.errorRate(
                            value,
                            circuit.derivatives(nodes, source.noise.variable().symbols(), identity.getRow(i))));
        }
        return gain;
    }

    private double[] symbols(RealVector offset) {
        double[] values = settings.clone();
        ForwardEvaluator.bind(values, stateSymbols, from.plus(estimate.mean(), offset));
        int at = from.errorSize();
        for (Source source : appended) {
            if (source.row < 0) {
                ForwardEvaluator.bind(
                        values,
                        source.noise.variable().symbols(),
                        offset.getSubVector(at, source.size).toArray());
            }
            at += source.size;
        }
        return values;
    }
}
