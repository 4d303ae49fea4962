package sigmaforge.codegen.algorithm.particle;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import sigmaforge.codegen.algebra.Ldl;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Scatter;
import sigmaforge.codegen.algorithm.function.Bindings;
import sigmaforge.codegen.algorithm.function.Manifold;
import sigmaforge.codegen.algorithm.routine.Reading;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.modeldsl.diagnostics.Diagnostic;
import sigmaforge.modeldsl.graph.Derivatives;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.graph.Op;
import sigmaforge.modeldsl.model.Block;
import sigmaforge.modeldsl.model.Distribution;
import sigmaforge.modeldsl.model.Noise;
import sigmaforge.modeldsl.model.Type;
import sigmaforge.modeldsl.model.Variable;

/** The likelihood of a reading at one particle, and the update of the particle's undrawn states. */
final class Likelihood {
    /** The log of the reading's density, up to a term that all particles share, and the particle given the reading. */
    record Weighted(Expr log, Particle particle) {}

    /**
     * What a block was seen to give: a sensor's reading or, for a smoother, the next state.
     *
     * @param minus gives the values less any others, and 0 where they are absent
     * @param padding a factor of noise that the components get beside their own
     */
    record Observed(
            Block block,
            Bindings bindings,
            List<Expr> values,
            List<Expr> present,
            Function<List<Expr>, Matrix> minus,
            Matrix padding) {
        static Observed of(Reading reading) {
            Bindings bindings = reading.context().bindings();
            Matrix absences = Lists.absences(bindings.tape(), reading.present());
            return new Observed(
                    reading.sensor().block(), bindings, reading.values(), reading.present(), reading::minus, absences);
        }
    }

    private final ParticleLoops loops;
    private final Observed reading;
    private final Block block;
    private final Particle particle;
    private final Bindings bindings;
    private final Conditional channels;

    Likelihood(ParticleLoops loops, Reading reading, Particle particle) {
        this(loops, Observed.of(reading), particle);
    }

    Likelihood(ParticleLoops loops, Observed reading, Particle particle) {
        this.loops = loops;
        this.reading = reading;
        this.particle = particle;
        block = reading.block();
        Bindings outer = reading.bindings();
        bindings = outer.with(Variable.symbols(particle.states().variables()), particle.value());
        channels = Conditional.ofSensor(loops, outer, block, particle).masked(reading.present());
    }

    /** What the particle expects of the channels. */
    Conditional channels() {
        return channels;
    }

    /** Exact where the undrawn states are linear. */
    Weighted exact() {
        List<Integer> gaussian = new ArrayList<>();
        List<Expr> logs = new ArrayList<>();
        int row = 0;
        int place = 0;
        for (Block.Equation channel : block.equations()) {
            Type type = channel.target().type();
            ParticleDistributions.Observed seen = new ParticleDistributions.Observed(
                    reading.values().subList(place, place + type.size()),
                    reading.present().subList(row, row + type.errorSize()),
                    type.kind() == Type.Kind.ANGLE);
            Optional<Expr> own = ownLogDensity(channel, seen);
            own.ifPresent(logs::add);
            if (own.isEmpty()) {
                IntStream.range(row, row + type.errorSize()).forEach(gaussian::add);
            }
            row += type.errorSize();
            place += type.size();
        }
        Weighted joint = kalman(gaussian);
        return new Weighted(joint.log().plus(loops.tape().graph().sum(logs)), joint.particle());
    }

    private Optional<Expr> ownLogDensity(Block.Equation channel, ParticleDistributions.Observed seen) {
        return channel.added()
                .filter(noise -> !ParticleDistributions.isGaussian(noise))
                .flatMap(Noise::distribution)
                .map(law -> new ParticleDistributions(loops, bindings).logDensity(law, seen))
                .or(() -> Linearity.solvableLine(block, channel).map(line -> solved(channel, line, seen)));
    }

    /** For y = c + a w, the density of w at (y - c) / a, over |a|. */
    private Expr solved(Block.Equation channel, Noise line, ParticleDistributions.Observed seen) {
        Graph graph = loops.tape().graph();
        Distribution law = line.distribution().orElseThrow();
        int size = seen.value().size();
        List<Expr> w = Lists.symbols(graph, size);
        List<Expr> mean = bindings.resolve(law.mean());
        List<Expr> value = bindings.with(line.variable().symbols(), w).resolve(channel.value());
        List<Expr> gains = Lists.of(size, i -> Derivatives.of(value, w.get(i)).get(i));
        // An angle is taken the short way round from where the noise's mean would put it.
        List<Expr> origin = seen.isAngle() ? mean : Collections.nCopies(size, graph.zero());
        List<Expr> centre = graph.substitute(value, w, origin);
        List<Expr> noise = Lists.of(
                size, i -> origin.get(i).plus(seen.minus(i, centre.get(i)).over(gains.get(i))));
        Expr stretch = graph.sum(Lists.masked(
                seen.present(), Lists.of(size, i -> gains.get(i).abs().apply(Op.LOG))));
        return new ParticleDistributions(loops, bindings)
                .logDensity(law, new ParticleDistributions.Observed(noise, seen.present(), false))
                .minus(stretch);
    }

    /** The extended Kalman filter's likelihood of the whole reading, which is nowhere zero. */
    Expr approximate() {
        return kalman(Lists.of(reading.present().size(), i -> i)).log();
    }

    /** One triangularisation of some channels over the undrawn states gives their density, the gain and the new S. */
    private Weighted kalman(List<Integer> rows) {
        Tape tape = loops.tape();
        int m = rows.size();
        int n = particle.undrawn().size();
        if (m == 0) {
            return new Weighted(tape.graph().zero(), particle);
        }
        Matrix picked = Matrix.selection(tape, rows, reading.present().size());
        Matrix factor = picked.times(channels.factor().beside(reading.padding()));
        Ldl joint = Scatter.ofFactor(factor.above(particle.factor().widened(factor.columns())))
                .triangularised();
        Ldl covariance = requireDensity(joint.block(0, m), rows);
        Matrix residual = picked.times(reading.minus().apply(channels.value()));
        Matrix correction = Matrix.selection(
                        tape, particle.undrawn(), particle.states().errorSize())
                .transposed()
                .times(joint.lower().block(m, 0, n, m).times(covariance.decorrelated(residual)));
        return new Weighted(
                ParticleDistributions.logGaussian(covariance, residual),
                particle.with(
                        particle.states().plus(particle.value(), correction.column(0)),
                        joint.block(m, n).factor()));
    }

    /**
     * Draws z from what an extended Kalman update makes of its N(0, I). The log is that of the prior's density over this
     * proposal's. In z it exists even where the step's noise is singular.
     */
    Weighted proposed() {
        Tape tape = loops.tape();
        Graph graph = tape.graph();
        int n = particle.undrawn().size();
        Ldl noise = Scatter.ofFactor(channels.gain().beside(reading.padding())).triangularised();
        Matrix jacobian = channels.jacobian().transposed().overTransposed(noise.lower());
        Ldl information = Scatter.ofFactor(Matrix.identity(tape, n))
                .plus(new Scatter.Columns(jacobian, noise.inversePivots()))
                .columns()
                .triangularised();
        Matrix pull = jacobian.timesDiagonal(noise.inversePivots())
                .times(noise.decorrelated(reading.minus().apply(channels.value())));
        List<Expr> correction = information.decorrelated(pull).column(0);
        List<Expr> u = loops.normals(n);
        List<Expr> z = Lists.times(
                Matrix.identity(tape, n).overTransposed(information.lower()),
                Lists.of(
                        n,
                        i -> correction
                                .get(i)
                                .times(information.inversePivots().get(i))
                                .plus(u.get(i).times(information.inverseRoots().get(i)))));
        Expr log = graph.dot(u, u)
                .minus(graph.dot(z, z))
                .minus(ParticleDistributions.logDeterminant(information))
                .times(0.5);
        // Where the sensor has no tangent, the step itself is the proposal.
        Expr usable = Lists.areModerate(graph, List.of(log));
        return new Weighted(usable.select(log, graph.zero()), particle.settled(Lists.select(usable, z, u)));
    }

    private Ldl requireDensity(Ldl covariance, List<Integer> rows) {
        for (int i = 0; i < rows.size(); i++) {
            if (covariance.pivots().get(i).isZero()) {
                Variable channel = new Manifold(block.targets()).errorOwners().get(rows.get(i));
                throw new BadInputException(
                        Diagnostic.error(
                                channel.at(),
                                "this filter weighs its points by the density of a reading, and '" + channel.name()
                                        + "' has none",
                                "give the channel a spread above 0 or a distribution of its own, or use enkf, which needs no density"));
            }
        }
        return covariance;
    }
}
