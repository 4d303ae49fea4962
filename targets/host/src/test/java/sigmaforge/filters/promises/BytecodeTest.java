package sigmaforge.filters.promises;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaField;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.lang.reflect.Modifier;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.objectweb.asm.Type;
import sigmaforge.codegen.recipe.Families;
import sigmaforge.codegen.recipe.Methods;
import sigmaforge.codegen.recipe.Modifiers;
import sigmaforge.runtime.Status;
import sigmaforge.targets.host.compile.CompiledFilter;
import sigmaforge.testing.Bytecode;
import sigmaforge.testing.Filters;
import sigmaforge.testing.gallery.Gallery;

/** What the class files of generated filters may hold. */
class BytecodeTest {
    /** A new entry of the catalogue fails here until the gallery has it, so that no promise goes unchecked for it. */
    @Test
    void evenTheSampleOfTheGalleryUsesTheWholeCatalogue() {
        assertThat(Gallery.sample().stream().map(Gallery::words).flatMap(List::stream))
                .containsAll(Stream.of(Methods.ALL, Modifiers.ALL, Families.ALL)
                        .flatMap(List::stream)
                        .map(entry -> entry.name())
                        .toList());
    }

    @Test
    void fieldsHaveAFixedSize(@TempDir Path folder) throws IOException {
        List<CompiledFilter> filters = Gallery.sample();
        for (CompiledFilter filter : filters) {
            Bytecode.write(filter, folder);
        }
        JavaClasses generated = new ClassFileImporter().importPath(folder);
        assertThat(generated).hasSizeGreaterThanOrEqualTo(filters.size());
        assertThat(generated.stream().flatMap(type -> type.getAllFields().stream()))
                .isNotEmpty()
                .filteredOn(field -> !isFixed(field))
                .isEmpty();
        classes()
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage("filters..", "sigmaforge.runtime..", "java.lang", "java.util", "")
                .check(generated);
    }

    @TestFactory
    Stream<DynamicTest> aStepHasOnlyArithmeticAndCountedLoops() {
        return Filters.forEach(Gallery.all(), filter -> {
            StepCode code = new StepCode(Bytecode.classes(filter));
            assertThat(code.faults()).isEmpty();
            assertThat(code.methodsReached()).isGreaterThan(50);
        });
    }

    @Test
    void eachForbiddenThingIsFound() {
        assertThat(new StepCode(List.of(StepCode.read(Type.getInternalName(Careless.class)))).faults())
                .contains(
                        "factorial recurses",
                        "converge has a loop that is not counted",
                        "chase has a loop that is not counted",
                        "lazily has a lambda or builds a string",
                        "guarded locks, catches or has no code",
                        "fail allocates",
                        "fail throws",
                        "calls java/lang/Math.fma",
                        "calls java/lang/Math.sin",
                        "calls java/lang/Class.getMethods",
                        "calls java/io/PrintStream.println");
    }

    @TestFactory
    Stream<DynamicTest> everyMethodIsShortEnoughToBeCompiled() {
        return Filters.forEach(
                Gallery.all(),
                filter -> assertThat(Bytecode.methodSizes(filter))
                        .allSatisfy(
                                (method, size) -> assertThat(size).as(method).isLessThan(Bytecode.LONGEST_METHOD))
                        .anySatisfy((method, size) -> assertThat(size).isGreaterThan(100)));
    }

    /** The rule alone is a table of 16,000 numbers, four times what a class initialiser could fill. */
    @Test
    void largeTablesDoNotOverflowTheInitialiser() {
        CompiledFilter filter = Filters.compiled(Gallery.text("dense40"), List.of("cqkf(order=5)"))
                .get(0);
        assertThat(Bytecode.methodSizes(filter).values()).allMatch(size -> size < Bytecode.LONGEST_METHOD);
        assertThat(filter.newInstance().predict(0.1)).isEqualTo(Status.OK);
    }

    @Test
    void anObjectThatCanGrowOrBeReplacedIsNotFixed() {
        assertThat(new ClassFileImporter().importClass(Growing.class).getFields())
                .hasSize(5)
                .noneMatch(BytecodeTest::isFixed);
    }

    private static boolean isFixed(JavaField field) {
        return isFixed(
                field.getRawType().reflect(),
                field.getModifiers().contains(JavaModifier.STATIC),
                field.getModifiers().contains(JavaModifier.FINAL));
    }

    /** A primitive; or a final constant of an enum; or a final array of primitives or of names; or a final object of the runtime that has only such fields. */
    private static boolean isFixed(Class<?> type, boolean isStatic, boolean isFinal) {
        if (type.isPrimitive()) {
            return !isStatic || isFinal;
        }
        if (type.isEnum()) {
            return isFinal;
        }
        if (type.isArray()) {
            return isFinal && (type.getComponentType().isPrimitive() || type == String[].class);
        }
        return isFinal
                && Modifier.isFinal(type.getModifiers())
                && type.getName().startsWith("sigmaforge.runtime.")
                && Stream.of(type.getDeclaredFields())
                        .filter(field -> field.getType() != type)
                        .allMatch(field -> isFixed(
                                field.getType(),
                                Modifier.isStatic(field.getModifiers()),
                                Modifier.isFinal(field.getModifiers())));
    }

    static final class Growing {
        static int shared;
        double[] replaceable = {};
        final double[][] ragged = {};
        final List<Double> list = new ArrayList<>();
        final Object anything = new Object();
    }

    static final class Careless {
        public int factorial(int n) {
            return n == 0 ? 1 : n * factorial(n - 1);
        }

        public double converge(double start) {
            double x = start;
            while (x > 1) {
                x = Math.fma(x, 0.5, Math.sin(x));
            }
            return x;
        }

        public int chase(int start) {
            int end = start;
            for (int i = 0; i < end; i++) {
                end = end * 3 % 7;
            }
            return end;
        }

        public DoubleSupplier lazily() {
            return () -> 1;
        }

        public synchronized void guarded() {
            System.out.println(Careless.class.getMethods().length);
        }

        public void fail() {
            throw new IllegalStateException();
        }
    }
}
