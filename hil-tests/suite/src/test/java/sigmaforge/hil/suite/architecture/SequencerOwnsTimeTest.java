package sigmaforge.hil.suite.architecture;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.lang.ArchRule;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleFunction;
import org.junit.jupiter.api.Test;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.runtime.filter.AbstractEstimator;
import sigmaforge.runtime.sequencer.Sequencer;

/** Nothing but the sequencer turns stamps into calls, so that what is replayed, smoothed and tuned is what flies. */
class SequencerOwnsTimeTest {
    /** Each forwards or repeats calls that were decided elsewhere, or makes calls that leave no trace in a run. */
    private static final Set<String> FORWARDERS = Set.of(
            // Runs the calls that come over the link.
            "sigmaforge.runtime.device.OperationRunner",
            // Gives each call to the host's filter as well as to the device.
            "sigmaforge.hil.bench.DeviceProxy",
            // Predicts to the time of a row that holds only truth, and undoes that.
            "sigmaforge.workbench.replay.Lookahead",
            // Makes up calls that exercise the filter, for an image's self-test.
            "sigmaforge.targets.image.SelfTestWriter",
            // Repeats a prediction step by step to see the particles between the steps, and undoes that.
            "sigmaforge.workbench.smooth.particle.ParticleHistory");

    /** The benchmarks time the bare calls, as they do those of other libraries. */
    private static final String BENCHMARKS = "sigmaforge.hil.benchmarks..";

    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .withImportOption(location -> !location.contains("-tests.jar"))
            .importPackages("sigmaforge");

    private static final ArchRule RULE = noClasses()
            .that(DescribedPredicate.<JavaClass>describe(
                    "are neither the sequencer nor forwarders",
                    type -> !type.getPackageName().equals(Sequencer.class.getPackageName())
                            && !FORWARDERS.contains(type.getName())))
            .and()
            .resideOutsideOfPackage(BENCHMARKS)
            .should()
            .accessTargetWhere(
                    DescribedPredicate.describe("a filter predicts or updates", SequencerOwnsTimeTest::drivesAFilter));

    private static boolean drivesAFilter(JavaAccess<?> access) {
        return access.getTargetOwner().isAssignableTo(Estimator.class)
                && Set.of("predict", "update", "updateLate").contains(access.getName());
    }

    @Test
    void onlyTheSequencerAndItsForwardersPredictAndUpdate() {
        RULE.check(PRODUCT);
    }

    @Test
    void everyExceptionIsNeeded() {
        assertThat(FORWARDERS)
                .allMatch(name -> PRODUCT.get(name).getAccessesFromSelf().stream()
                        .anyMatch(SequencerOwnsTimeTest::drivesAFilter));
    }

    @Test
    void theRuleCatchesACallAReferenceAndACallThroughASubtype() {
        for (Class<?> offender : List.of(Caller.class, Referrer.class, SubtypeCaller.class)) {
            assertThatThrownBy(() -> RULE.check(new ClassFileImporter().importClasses(offender, Estimator.class)))
                    .isInstanceOf(AssertionError.class)
                    .hasMessageContaining("was violated (1 times)")
                    .hasMessageContaining(offender.getName());
        }
    }

    record Caller(Estimator filter) {
        Status fuse(double stamp, double[] reading) {
            return filter.updateLate(0, filter.time() - stamp, reading, 0);
        }
    }

    record Referrer(Estimator filter) {
        DoubleFunction<Status> predictor() {
            return filter::predict;
        }
    }

    record SubtypeCaller(AbstractEstimator filter) {
        Status fuse(double[] reading) {
            return filter.update(0, reading, 0);
        }
    }
}
