package sigmaforge.codegen.algorithm.filter;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import sigmaforge.codegen.algorithm.form.Form;
import sigmaforge.codegen.algorithm.modifier.Modifier;
import sigmaforge.codegen.algorithm.moments.Transform;
import sigmaforge.codegen.algorithm.rule.PointSet;
import sigmaforge.codegen.algorithm.rule.UnsuitableException;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.modeldsl.diagnostics.Location;
import sigmaforge.modeldsl.model.Block;
import sigmaforge.modeldsl.model.Recipe;

/**
 * What a recipe chooses on each axis.
 *
 * @param at where the method was chosen, and so where its faults are reported
 * @param augmented whether all noise is appended to the state
 * @param using what the recipes of single blocks choose
 */
public record Design(
        Transform transform,
        Location at,
        Form form,
        boolean augmented,
        List<Modifier> modifiers,
        Map<Recipe, Design> using) {
    /** The method with no modifiers. */
    public static Design of(Transform transform, Location at) {
        return new Design(transform, at, Form.COVARIANCE, false, List.of(), Map.of());
    }

    public Design with(Form other) {
        return new Design(transform, at, other, augmented, modifiers, using);
    }

    public Design with(Modifier another) {
        return new Design(
                transform,
                at,
                form,
                augmented,
                Stream.concat(modifiers.stream(), Stream.of(another)).toList(),
                using);
    }

    public Design without(Class<? extends Modifier> kind) {
        List<Modifier> others =
                modifiers.stream().filter(each -> !kind.isInstance(each)).toList();
        return new Design(transform, at, form, augmented, others, using);
    }

    public Design withAugmentedNoise() {
        return new Design(transform, at, form, true, modifiers, using);
    }

    public Design withBlocks(Map<Recipe, Design> designs) {
        return new Design(transform, at, form, augmented, modifiers, designs);
    }

    /** The modifier of this kind, if the recipe has one. */
    public <T extends Modifier> Optional<T> modifier(Class<T> kind) {
        return modifiers.stream().filter(kind::isInstance).map(kind::cast).findFirst();
    }

    /** The method's points for N(0, I), which it must have in this many dimensions. */
    public PointSet points(int dimension) {
        try {
            return transform
                    .points(dimension)
                    .orElseThrow(
                            () -> new UnsuitableException("this method has no points", "it works from derivatives"));
        } catch (UnsuitableException e) {
            throw new BadInputException(e.at(at));
        }
    }

    /** The design that holds in a block, which may have a method of its own. */
    Design in(Block block) {
        Design own = block.using().map(using::get).orElse(this);
        return new Design(own.transform, own.at, form, augmented || own.augmented, modifiers, using);
    }
}
