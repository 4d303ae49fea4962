package sigmaforge.codegen.algorithm.particle;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algorithm.function.Bindings;
import sigmaforge.codegen.algorithm.function.Manifold;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Derivatives;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.graph.Quaternion;
import sigmaforge.modeldsl.model.Block;
import sigmaforge.modeldsl.model.Noise;
import sigmaforge.modeldsl.model.Type;
import sigmaforge.modeldsl.model.Variable;

/**
 * A block's outputs given one particle: the value moved by jacobian z + gain u, where z is the particle's and u ~ N(0, I).
 * Noise that does not fit this form has been drawn. In z it is the tangent, which is exact for states that are linear.
 */
record Conditional(List<Expr> value, Matrix jacobian, Matrix gain) {
    /** The step, with all noise drawn that is not Gaussian. */
    static Conditional ofStep(ParticleLoops loops, Bindings bindings, Block block, Particle particle) {
        return of(loops, bindings, block, particle, false);
    }

    /** A sensor, in which a channel that has a density of its own stands as the Gaussian of its moments. */
    static Conditional ofSensor(ParticleLoops loops, Bindings bindings, Block block, Particle particle) {
        return of(loops, bindings, block, particle, true);
    }

    private static Conditional of(
            ParticleLoops loops, Bindings outer, Block block, Particle particle, boolean reading) {
        Tape tape = loops.tape();
        Graph graph = tape.graph();
        List<Expr> states = Variable.symbols(particle.states().variables());
        ParticleDistributions laws = new ParticleDistributions(loops, outer.with(states, particle.value()));
        List<Expr> z = Lists.symbols(graph, particle.undrawn().size());
        List<Expr> unknowns = new ArrayList<>(z);
        Bindings bindings = outer.with(states, particle.at(z));
        List<Noise> linear = new ArrayList<>(Linearity.gaussianLines(block));
        if (reading) {
            block.equations()
                    .forEach(channel -> Linearity.solvableLine(block, channel).ifPresent(linear::add));
        }
        for (Noise line : Linearity.lines(block)) {
            List<Expr> symbols = line.variable().symbols();
            if (linear.contains(line)) {
                ParticleDistributions.MomentMatched matched = laws.matched(line);
                List<Expr> deviation = deviation(matched, unknowns);
                bindings = bindings.with(
                        symbols,
                        Lists.of(symbols.size(), i -> matched.mean().get(i).plus(deviation.get(i))));
            } else {
                bindings = bindings.with(symbols, laws.draw(line));
            }
        }
        List<Expr> outputs = new ArrayList<>();
        for (Block.Equation equation : block.equations()) {
            Optional<Noise> added = equation.added();
            if (added.isEmpty()) {
                outputs.addAll(bindings.resolve(equation.value()));
            } else if (reading || ParticleDistributions.isGaussian(added.get())) {
                outputs.addAll(equation.target()
                        .type()
                        .plus(bindings.resolve(equation.value()), deviation(laws.matched(added.get()), unknowns)));
            } else {
                outputs.addAll(laws.draw(added.get()));
            }
        }
        return linearised(tape, new Manifold(block.targets()), outputs, unknowns, z.size());
    }

    /** The noise less its mean, in terms of new unknowns of unit variance. */
    private static List<Expr> deviation(ParticleDistributions.MomentMatched noise, List<Expr> unknowns) {
        List<Expr> u =
                Lists.symbols(noise.factor().tape().graph(), noise.factor().columns());
        unknowns.addAll(u);
        return Lists.times(noise.factor(), u);
    }

    private static Conditional linearised(
            Tape tape, Manifold manifold, List<Expr> outputs, List<Expr> unknowns, int states) {
        Graph graph = tape.graph();
        List<Expr> zeros = Collections.nCopies(unknowns.size(), graph.zero());
        List<Expr> value = graph.substitute(outputs, unknowns, zeros);
        List<Expr> flat = manifold.each(
                outputs,
                (i, part) -> manifold.variables().get(i).type().kind() == Type.Kind.QUATERNION
                        ? rotationVector(Quaternion.of(graph.substitute(part, unknowns, zeros)), Quaternion.of(part))
                        : part);
        int rows = flat.size();
        List<Expr> byColumns = graph.substitute(
                unknowns.stream()
                        .flatMap(unknown -> Derivatives.of(flat, unknown).stream())
                        .toList(),
                unknowns,
                zeros);
        Matrix jacobian = Matrix.of(tape, rows, unknowns.size(), (i, j) -> byColumns.get(j * rows + i));
        return new Conditional(value, jacobian.columns(0, states), jacobian.columns(states, unknowns.size()));
    }

    /** The rotation vector from the centre, to first order. */
    private static List<Expr> rotationVector(Quaternion centre, Quaternion value) {
        Expr scale = centre.squaredNorm().reciprocal().times(2);
        return centre.conjugate().times(value).vector().stream()
                .map(scale::times)
                .toList();
    }

    /** A factor of the outputs' covariance. */
    Matrix factor() {
        return jacobian.beside(gain);
    }

    /** The same with no variance in the components that are not present. */
    Conditional masked(List<Expr> present) {
        return new Conditional(value, Lists.maskedRows(present, jacobian), Lists.maskedRows(present, gain));
    }
}
