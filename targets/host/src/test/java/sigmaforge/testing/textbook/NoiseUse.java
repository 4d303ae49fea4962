package sigmaforge.testing.textbook;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Nodes;
import sigmaforge.modeldsl.model.Noise;

/** Finds the noises in which the outputs are not affine with a gain free of all noise. */
final class NoiseUse {
    private NoiseUse() {}

    static Set<Noise> nonlinear(List<Noise> noises, List<Expr> outputs) {
        Set<Noise> nonlinear = new HashSet<>();
        Nodes.<Set<Noise>>fold(outputs, (node, operands) -> {
            Set<Noise> inside = new HashSet<>();
            operands.forEach(inside::addAll);
            boolean linear =
                    switch (node.op()) {
                        case ADD, SUBTRACT, NEGATE -> true;
                        case MULTIPLY -> operands.stream().anyMatch(Set::isEmpty);
                        case DIVIDE -> operands.get(1).isEmpty();
                        case SELECT -> operands.get(0).isEmpty();
                        default -> false;
                    };
            if (!linear) {
                nonlinear.addAll(inside);
            }
            noises.stream()
                    .filter(noise -> noise.variable().symbols().contains(node))
                    .forEach(inside::add);
            return inside;
        });
        return nonlinear;
    }
}
