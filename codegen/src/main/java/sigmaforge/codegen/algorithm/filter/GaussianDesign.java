package sigmaforge.codegen.algorithm.filter;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import sigmaforge.codegen.algorithm.flow.Discretisation;
import sigmaforge.codegen.algorithm.form.Form;
import sigmaforge.codegen.algorithm.moments.Transform;
import sigmaforge.modeldsl.diagnostics.Location;
import sigmaforge.modeldsl.model.Block;
import sigmaforge.modeldsl.model.Recipe;

/**
 * A filter that carries one Gaussian. It takes every modifier, and has an RTS smoother.
 *
 * @param augmented whether all noise is appended to the state
 * @param discretisation a scheme for a flow, in place of the moment equations
 * @param modifiers in the order in which they apply, and in which snapshots hold their memory
 * @param using the designs of the blocks that have recipes of their own
 */
public record GaussianDesign(
        Location at,
        Transform transform,
        Form form,
        boolean augmented,
        Optional<Discretisation> discretisation,
        List<Modifier> modifiers,
        Map<Recipe, GaussianDesign> using)
        implements Design {
    /** The method with no modifiers. */
    public static GaussianDesign of(Location at, Transform transform) {
        return new GaussianDesign(at, transform, Form.COVARIANCE, false, Optional.empty(), List.of(), Map.of());
    }

    @Override
    public Optional<String> objectionTo(String modifier) {
        return Optional.empty();
    }

    @Override
    public Likelihood likelihood() {
        return Likelihood.INNOVATIONS;
    }

    @Override
    public Optional<Transform> method() {
        return Optional.of(transform);
    }

    /** Those of Student's t, if the state has that distribution in place of a Gaussian. */
    public OptionalDouble degreesOfFreedom() {
        return modifiers(Modifier.NoiseStage.class)
                .flatMapToDouble(stage -> stage.degreesOfFreedom().stream())
                .findFirst();
    }

    /** Whether it solves the model as written, with no covariance changed on the way. */
    public boolean followsModel() {
        return modifiers.stream().allMatch(Modifier::followsModel);
    }

    public <T extends Modifier> Stream<T> modifiers(Class<T> kind) {
        return modifiers.stream().filter(kind::isInstance).map(kind::cast);
    }

    /** Adds a modifier. Only one can choose where to linearise, so a later one of those replaces an earlier. */
    public GaussianDesign with(Modifier another) {
        GaussianDesign rest =
                another instanceof Modifier.LinearisationStage ? without(Modifier.LinearisationStage.class) : this;
        return withModifiers(Stream.concat(rest.modifiers.stream(), Stream.of(another)));
    }

    public GaussianDesign without(Class<? extends Modifier> kind) {
        return withModifiers(modifiers.stream().filter(each -> !kind.isInstance(each)));
    }

    private GaussianDesign withModifiers(Stream<Modifier> others) {
        return new GaussianDesign(at, transform, form, augmented, discretisation, others.toList(), using);
    }

    public GaussianDesign with(Form other) {
        return new GaussianDesign(at, transform, other, augmented, discretisation, modifiers, using);
    }

    public GaussianDesign with(Discretisation scheme) {
        return new GaussianDesign(at, transform, form, augmented, Optional.of(scheme), modifiers, using);
    }

    public GaussianDesign withAugmentedNoise() {
        return new GaussianDesign(at, transform, form, true, discretisation, modifiers, using);
    }

    public GaussianDesign withBlocks(Map<Recipe, GaussianDesign> designs) {
        return new GaussianDesign(at, transform, form, augmented, discretisation, modifiers, designs);
    }

    /** The design that holds in a block, which may have a method of its own. */
    GaussianDesign in(Block block) {
        GaussianDesign own = block.using().map(using::get).orElse(this);
        return new GaussianDesign(
                own.at, own.transform, form, augmented || own.augmented, discretisation, modifiers, using);
    }
}
