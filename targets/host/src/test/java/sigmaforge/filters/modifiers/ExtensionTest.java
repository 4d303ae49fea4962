package sigmaforge.filters.modifiers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sigmaforge.codegen.JavaSource;
import sigmaforge.codegen.algorithm.filter.Design;
import sigmaforge.codegen.algorithm.filter.GaussianDesign;
import sigmaforge.codegen.algorithm.filter.GaussianFilter;
import sigmaforge.codegen.algorithm.filter.Modifier;
import sigmaforge.codegen.algorithm.filter.PendingUpdate;
import sigmaforge.codegen.algorithm.form.Correction;
import sigmaforge.codegen.algorithm.routine.EstimateRegion;
import sigmaforge.codegen.algorithm.routine.FilterProgram;
import sigmaforge.codegen.emit.FilterWriter;
import sigmaforge.codegen.program.Memory;
import sigmaforge.codegen.program.Slot;
import sigmaforge.codegen.program.Statement;
import sigmaforge.codegen.program.Tape;
import sigmaforge.codegen.recipe.Catalogue;
import sigmaforge.codegen.recipe.Entry;
import sigmaforge.codegen.recipe.Families;
import sigmaforge.codegen.support.Progress;
import sigmaforge.modeldsl.ModelReader;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.runtime.filter.Counters;
import sigmaforge.runtime.filter.SnapshotLayout;
import sigmaforge.targets.host.compile.Compilation;
import sigmaforge.testing.Filters;
import sigmaforge.testing.gallery.Calls;
import sigmaforge.testing.gallery.Drives;
import sigmaforge.testing.gallery.Gallery;

/** What a new modifier, or a bank of filters, may rely on. */
class ExtensionTest {
    private static final Model WALK = Filters.model("""
            model Walk
            state x = 0 sd 1
            step { next x = x }
            sensor level {
              z = if(x < 1e9, x, 0)   sd 1
              gate 0.999
            }
            """);

    /** Ignores every second reading that the gate accepts, and counts those. */
    private record EveryOther() implements Modifier.CorrectionStage {
        private static final String IGNORED = "readings ignored";

        @Override
        public int memorySize(Model model) {
            return 1;
        }

        @Override
        public List<String> counters() {
            return List.of(IGNORED);
        }

        @Override
        public void revise(PendingUpdate update) {
            Tape tape = update.context().tape();
            Slot turn = update.context().filter().memoryOf(this).at(0);
            Slot ignored = update.context().filter().counter(this, IGNORED);
            Expr used = tape.load(turn).negated().plus(1);
            Correction plain = update.correction();
            update.setCorrection(new Correction(
                    List.of(plain.meanCorrection().get(0).times(used)), update.prior(), plain.nis(), plain.solvable()));
            update.effects().ifAccepted().add(new Statement.Store(turn, used));
            update.effects()
                    .ifAccepted()
                    .add(new Statement.Store(ignored, tape.load(ignored).plus(tape.load(turn))));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"ekf", "ckf + sqrt + information + fixed_lag", "ekf + iterated(times=3)"})
    void aModifiersMemoryAndCountersFollowTheGateAndSnapshots(String recipe) {
        Estimator filter =
                compiled(new GaussianFilter(WALK, design(WALK, recipe).with(new EveryOther())).program());
        filter.update(0, new double[] {2}, 0);
        double[] snapshot = new double[filter.snapshotSize()];
        filter.save(snapshot, 0);

        assertThat(filter.update(0, new double[] {100}, 0)).isEqualTo(Status.REJECTED);
        filter.update(0, new double[] {3}, 0);

        // The gain stays 1/2, since the modifier leaves the variance as it is.
        assertThat(filter.state(0)).isCloseTo(1, within(1e-12));
        assertThat(Counters.of(filter).name(0)).isEqualTo(EveryOther.IGNORED);
        assertThat(Counters.of(filter).value(0)).isEqualTo(1);
        filter.restore(snapshot, 0);
        assertThat(Counters.of(filter).value(0)).isZero();
    }

    /** The dense model's triangle is large enough to be packed by kernels. */
    @ParameterizedTest
    @CsvSource({"rover, ckf + sqrt + information + strong_tracking", "rover, ukf + iterated(times=2)", "dense40, ekf"})
    void theEstimateMayLieAnywhereInMemory(String name, String recipe) {
        Model model = Filters.model(Gallery.text(name));
        int start = 7;
        EstimateRegion region = EstimateRegion.in(Memory.AUXILIARY.from(start), model);
        Estimator moved = compiled(
                new GaussianFilter(model, design(model, recipe), region, start + EstimateRegion.size(model)).program());
        Estimator plain = Filters.estimator(Gallery.text(name), recipe);

        double[] there = snapshotAfterDrive(model, moved);
        double[] here = snapshotAfterDrive(model, plain);

        SnapshotLayout usual = SnapshotLayout.of(plain);
        int auxiliary = SnapshotLayout.of(moved).auxiliaryStart();
        int triangle = EstimateRegion.size(model) - plain.stateSize();
        assertThat(part(there, auxiliary + region.mean().start(), plain.stateSize()))
                .isEqualTo(part(here, usual.stateStart(), plain.stateSize()));
        assertThat(part(there, auxiliary + start, triangle)).isEqualTo(part(here, usual.uncertaintyStart(), triangle));
        assertThat(part(there, usual.stateStart(), EstimateRegion.size(model))).containsOnly(0);
    }

    @Test
    void everyFamilyIsInTheCatalogue() {
        Stream<String> recipes =
                Stream.concat(Families.ALL.stream().map(Entry::name), Stream.of("ckf", "ckf + inverse"));
        assertThat(recipes.<Class<?>>map(recipe ->
                        Catalogue.resolve(ModelReader.recipe(recipe)).design().getClass()))
                .containsExactlyInAnyOrder(Design.class.getPermittedSubclasses());
    }

    private static GaussianDesign design(Model model, String recipe) {
        return (GaussianDesign) Catalogue.resolve(model, ModelReader.recipe(recipe), Progress.UNSEEN)
                .design();
    }

    private static Estimator compiled(FilterProgram program) {
        String text = FilterWriter.write(program, new FilterWriter.Identity("extended", "Filter", "", "", 0))
                .source();
        JavaSource source = new JavaSource("extended", "Filter", text);
        return Compilation.of(List.of(source)).newInstance(source, Estimator.class);
    }

    private static double[] snapshotAfterDrive(Model model, Estimator filter) {
        for (double[] call : Drives.ordinary(model)) {
            if (call[0] == Calls.PREDICT) {
                filter.predict(call[2]);
            } else if (call[0] == Calls.UPDATE) {
                filter.update((int) call[1], call, Calls.VALUES);
            }
        }
        double[] snapshot = new double[filter.snapshotSize()];
        filter.save(snapshot, 0);
        return snapshot;
    }

    private static double[] part(double[] snapshot, int start, int size) {
        return Arrays.copyOfRange(snapshot, start, start + size);
    }
}
