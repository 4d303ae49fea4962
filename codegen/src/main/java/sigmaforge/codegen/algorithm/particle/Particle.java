package sigmaforge.codegen.algorithm.particle;

import java.util.List;
import java.util.stream.IntStream;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Scatter;
import sigmaforge.codegen.algebra.Triangle;
import sigmaforge.codegen.algorithm.function.Manifold;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;

/**
 * One particle. Some of its states may be left undrawn, as a Gaussian: the state is the value moved by S z,
 * with z ~ N(0, I).
 *
 * @param undrawn the components of the state's error that S has rows for
 * @param factor S, which is lower-triangular
 */
record Particle(Manifold states, List<Expr> value, List<Integer> undrawn, Matrix factor) {
    /** A point with all its states drawn. */
    static Particle drawn(Tape tape, Manifold states, List<Expr> value) {
        return new Particle(states, value, List.of(), Matrix.zero(tape, 0, 0));
    }

    /** The point that has these {@link #columns}. */
    static Particle in(Tape tape, Manifold states, List<Integer> undrawn, List<Expr> columns) {
        int size = states.size();
        List<Expr> value = states.each(
                columns.subList(0, size),
                (i, part) -> tape.name(states.variables().get(i).name(), part));
        Matrix factor = Matrix.of(
                tape,
                undrawn.size(),
                undrawn.size(),
                (i, j) -> j > i ? tape.graph().zero() : columns.get(size + Triangle.index(i, j)));
        return new Particle(states, value, undrawn, factor);
    }

    /** Draws from the Gaussian centre + gain u, but for some components, which stay Gaussian given the others. */
    static Particle from(ParticleLoops loops, Manifold states, List<Expr> centre, Matrix gain, List<Integer> undrawn) {
        Tape tape = loops.tape();
        if (undrawn.isEmpty()) {
            return drawn(tape, states, states.plus(centre, Lists.times(gain, loops.normals(gain.columns()))));
        }
        int n = states.errorSize();
        List<Integer> order = Lists.joined(
                IntStream.range(0, n).boxed().filter(i -> !undrawn.contains(i)).toList(), undrawn);
        int drawn = n - undrawn.size();
        Matrix sorting = Matrix.selection(tape, order, n);
        Matrix joint = Scatter.ofFactor(sorting.times(gain)).triangularised().factor();
        Matrix moves = sorting.transposed()
                .times(joint.columns(0, joint.columns(0, drawn).width()));
        return new Particle(
                states,
                states.plus(centre, Lists.times(moves, loops.normals(moves.columns()))),
                undrawn,
                joint.block(drawn, drawn, undrawn.size(), undrawn.size()));
    }

    /** The value, and then the triangle of S. */
    List<Expr> columns() {
        return Lists.joined(value, Lists.lowerTriangle(factor));
    }

    /** S, with a row for every component of the state's error. */
    Matrix wholeFactor() {
        return Matrix.selection(factor.tape(), undrawn, states.errorSize())
                .transposed()
                .times(factor);
    }

    /** The state for this z. */
    List<Expr> at(List<Expr> z) {
        return states.plus(value, Lists.times(wholeFactor(), z));
    }

    Particle with(List<Expr> otherValue, Matrix otherFactor) {
        return new Particle(states, otherValue, undrawn, otherFactor);
    }

    /** The point with no variance left, once z is drawn. */
    Particle settled(List<Expr> z) {
        return with(at(z), Matrix.zero(factor.tape(), undrawn.size(), undrawn.size()));
    }
}
