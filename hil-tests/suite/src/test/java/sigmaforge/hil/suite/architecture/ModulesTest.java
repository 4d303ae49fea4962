package sigmaforge.hil.suite.architecture;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.lang.module.ModuleDescriptor;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import sigmaforge.testing.ExactMath;
import sigmaforge.testing.Project;

class ModulesTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .withImportOption(location -> !location.contains("-tests.jar"))
            .importPackages("sigmaforge");

    @Test
    void modulesDependInOneDirection() {
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .ensureAllClassesAreContainedInArchitecture()
                .layer("runtime")
                .definedBy("sigmaforge.runtime..")
                .layer("modeldsl")
                .definedBy("sigmaforge.modeldsl..")
                .layer("codegen")
                .definedBy("sigmaforge.codegen..")
                .layer("targets")
                .definedBy(
                        "sigmaforge.targets.image..",
                        "sigmaforge.targets.host.compile",
                        "sigmaforge.targets.host.files",
                        "sigmaforge.targets.host.sources")
                .layer("workbench")
                .definedBy("sigmaforge.workbench..")
                .layer("hil")
                .definedBy("sigmaforge.hil..", "sigmaforge.targets.host.replay")
                .layer("tools")
                .definedBy("sigmaforge.tools..")
                .whereLayer("runtime")
                .mayNotAccessAnyLayer()
                .whereLayer("modeldsl")
                .mayNotAccessAnyLayer()
                .whereLayer("codegen")
                .mayOnlyAccessLayers("modeldsl", "runtime")
                .whereLayer("targets")
                .mayOnlyAccessLayers("codegen", "modeldsl", "runtime")
                .whereLayer("workbench")
                .mayOnlyAccessLayers("targets", "codegen", "modeldsl", "runtime")
                .whereLayer("tools")
                .mayNotBeAccessedByAnyLayer()
                .check(PRODUCT);
    }

    @Test
    void theLinkerAndTheMavenPluginDoNotDependOnTheWorkbench() {
        JavaClasses plugin =
                new ClassFileImporter().importPath(Project.root().resolve("tools/maven-plugin/target/classes"));
        DescribedPredicate<JavaClass> offline = resideInAnyPackage("sigmaforge.workbench..", "sigmaforge.hil..");
        noClasses().should().dependOnClassesThat(offline).check(plugin);
        noClasses()
                .that()
                .resideInAPackage("sigmaforge.targets.image..")
                .should()
                .dependOnClassesThat(offline)
                .check(PRODUCT);
    }

    @Test
    void packagesHaveNoCycles() {
        slices().matching("sigmaforge.(**)").should().beFreeOfCycles().check(PRODUCT);
    }

    @Test
    void theRuntimeNeedsOnlyJavaBase() {
        classes()
                .that()
                .resideInAPackage("sigmaforge.runtime..")
                .should()
                .onlyDependOnClassesThat(
                        DescribedPredicate.describe("are in java.base or the runtime", ModulesTest::flies))
                .check(PRODUCT);
    }

    /** Generated code calls only what the generator names, and a filter is in a module of the user's. */
    @Test
    void theRuntimeExportsOnlyWhatGeneratedCodeCalls() throws IOException {
        Set<String> named = PRODUCT.stream()
                .filter(type -> type.getPackageName().startsWith("sigmaforge.codegen"))
                .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                .map(use -> use.getTargetClass().getPackageName())
                .filter(name -> name.startsWith("sigmaforge.runtime"))
                .collect(Collectors.toSet());
        ModuleDescriptor runtime = ModuleDescriptor.read(ByteBuffer.wrap(
                Files.readAllBytes(Project.root().resolve("runtime-lite/target/classes/module-info.class"))));
        assertThat(runtime.exports()).map(ModuleDescriptor.Exports::source).hasSameElementsAs(named);
        assertThat(runtime.requires()).map(ModuleDescriptor.Requires::name).containsExactly("java.base");
        assertThat(runtime.opens()).isEmpty();
    }

    @Test
    void theRuntimeUsesOnlyExactMathematics() {
        noClasses()
                .that()
                .resideInAPackage("sigmaforge.runtime..")
                .should()
                .accessTargetWhere(DescribedPredicate.describe(
                        "a function that differs between machines or allocates",
                        access -> !ExactMath.allows(access.getTargetOwner().getName(), access.getName())))
                .check(PRODUCT);
    }

    @Test
    void onlyTheEmitterUsesJavaPoet() {
        assertThat(PRODUCT.stream()
                        .filter(type -> type.getDirectDependenciesFromSelf().stream()
                                .anyMatch(use ->
                                        use.getTargetClass().getPackageName().startsWith("com.palantir.javapoet")))
                        .map(JavaClass::getPackageName))
                .isNotEmpty()
                .allMatch(name -> (name + ".").startsWith("sigmaforge.codegen.emit."));
    }

    private static boolean flies(JavaClass type) {
        String name = type.getBaseComponentType().getPackageName();
        return Object.class.getModule().getPackages().contains(name) || (name + ".").startsWith("sigmaforge.runtime.");
    }
}
