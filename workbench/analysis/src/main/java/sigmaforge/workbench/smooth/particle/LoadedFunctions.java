package sigmaforge.workbench.smooth.particle;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import sigmaforge.codegen.offline.density.ParticleFunctions;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.targets.host.compile.Compilation;

/** The generated functions of a particle smoother, loaded for one thread. */
final class LoadedFunctions {
    private final ParticleFunctions generated;
    private final int stateSize;
    private final int errorSize;
    private final BiConsumer<double[], double[]> prepare;
    private final BiConsumer<double[], double[]> density;
    private final BiConsumer<double[], double[]> condition;
    private final BiConsumer<double[], double[]> draw;
    private final BiConsumer<double[], double[]> minus;
    private final BiConsumer<double[], double[]> plus;

    /** The log density, and then the state that it is taken at. */
    private final double[] target;

    private double[] arguments = {};

    LoadedFunctions(Model model, ParticleFunctions generated, Compilation compilation) {
        this.generated = generated;
        stateSize = Variable.size(model.stateVariables());
        errorSize = Variable.errorSize(model.stateVariables());
        prepare = compilation.newFunction(generated.prepare());
        density = compilation.newFunction(generated.density());
        condition = compilation.newFunction(generated.condition());
        draw = compilation.newFunction(generated.draw());
        minus = compilation.newFunction(generated.minus());
        plus = compilation.newFunction(generated.plus());
        target = new double[1 + stateSize];
    }

    /** Fills in what {@link #logDensity} needs of a particle. The first number is the peak of its log density. */
    void prepare(double[] step, double[] point, double[] prepared) {
        prepare.accept(joined(step, point), prepared);
    }

    void setTarget(double[] next) {
        System.arraycopy(next, 0, target, 1, stateSize);
    }

    /** Of the {@linkplain #setTarget target} state, after a step from this particle. */
    double logDensity(double[] prepared) {
        density.accept(prepared, target);
        return target[0];
    }

    /** A particle with its Gaussian conditioned on the next state. */
    double[] conditioned(double[] step, double[] point, double[] next) {
        return call(condition, generated.shape().width(), step, point, next);
    }

    /** A state drawn from a particle's Gaussian. */
    double[] drawn(double[] point, SplittableRandom random) {
        double[] normals = new double[generated.shape().undrawn()];
        Arrays.setAll(normals, i -> normal(random));
        return normals.length == 0 ? point : call(draw, stateSize, point, normals);
    }

    /** By Box and Muller, since the JDK's own draw may change with its release. */
    private static double normal(SplittableRandom random) {
        return Math.sqrt(-2 * StrictMath.log(1 - random.nextDouble()))
                * StrictMath.cos(2 * Math.PI * random.nextDouble());
    }

    double[] minus(double[] state, double[] origin) {
        return call(minus, errorSize, state, origin);
    }

    double[] plus(double[] state, double[] error) {
        return call(plus, stateSize, state, error);
    }

    private double[] call(BiConsumer<double[], double[]> function, int size, double[]... parts) {
        double[] results = new double[size];
        function.accept(joined(parts), results);
        return results;
    }

    private double[] joined(double[]... parts) {
        int at = 0;
        for (double[] part : parts) {
            if (arguments.length < at + part.length) {
                arguments = Arrays.copyOf(arguments, at + part.length);
            }
            System.arraycopy(part, 0, arguments, at, part.length);
            at += part.length;
        }
        return arguments;
    }
}
