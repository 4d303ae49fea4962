package sigmaforge.codegen.emit;

import static java.lang.reflect.Modifier.PROTECTED;
import static java.lang.reflect.Modifier.PUBLIC;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.NameAllocator;
import com.palantir.javapoet.TypeSpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;
import sigmaforge.codegen.program.Buffer;
import sigmaforge.codegen.program.ConstantTable;
import sigmaforge.codegen.program.Slot;
import sigmaforge.modeldsl.graph.TooLargeException;
import sigmaforge.runtime.filter.Kernels;

/** The members of one generated class. It owns their names, and the arrays and tables that routines ask for. */
final class Members {
    // A class file has room for 65,535 constants, and a constructor for a few hundred arrays.
    private static final int MAX_CONSTANTS = 60_000;
    private static final int MAX_ARRAYS = 500;
    private static final int MAX_LINES = 150_000;

    private final Set<String> inherited = new HashSet<>();
    private final NameAllocator methodNames = new NameAllocator();
    private final List<MethodSpec> methods = new ArrayList<>();
    private final Map<Buffer, String> arrays = new LinkedHashMap<>();
    private final Map<ConstantTable, String> tables = new LinkedHashMap<>();
    private final Map<String, Integer> carriers = new TreeMap<>();
    private final Map<Double, CodeBlock> literals = new HashMap<>();
    private final Map<String, Integer> shared = new TreeMap<>();
    private final Set<Class<?>> kernelOwners = new LinkedHashSet<>();
    private int lines;

    Members(Class<?> superclass) {
        Stream.<Class<?>>iterate(superclass, Objects::nonNull, Class::getSuperclass)
                .flatMap(type -> Stream.concat(Stream.of(type.getMethods()), Stream.of(type.getDeclaredMethods())))
                .filter(method -> (method.getModifiers() & (PUBLIC | PROTECTED)) != 0)
                .forEach(method -> inherited.add(method.getName() + "/" + method.getParameterCount()));
    }

    /** A name for a new method: the suggestion, with underscores added while it is taken or is a keyword. */
    String methodName(String suggestion, int parameters) {
        return methodNames.newName(inherited.contains(suggestion + "/" + parameters) ? suggestion + "_" : suggestion);
    }

    void add(MethodSpec method) {
        methods.add(method);
    }

    void countLines(int count) {
        lines += count;
        TooLargeException.unless(lines <= MAX_LINES, MAX_LINES, "lines of arithmetic");
    }

    CodeBlock literal(double value) {
        return literals.computeIfAbsent(value, unused -> CodeBlock.of("$L", Text.literal(value)));
    }

    /** How code reaches a buffer. */
    String nameOf(Buffer buffer) {
        if (buffer instanceof Buffer.Named named) {
            return named.name();
        }
        if (buffer instanceof Buffer.Shared array) {
            shared.merge(array.name(), array.size(), Math::max);
            return "this." + array.name();
        }
        if (buffer instanceof Buffer.Scalar scalar) {
            return "this." + scalar.name();
        }
        return arrays.computeIfAbsent(
                buffer, unused -> (buffer instanceof Buffer.Work ? "work" : "TABLE") + arrays.size());
    }

    /** How code reaches one number. */
    CodeBlock element(Slot slot) {
        String buffer = nameOf(slot.buffer());
        if (slot.buffer() instanceof Buffer.Scalar) {
            return CodeBlock.of("$L", buffer);
        }
        String moving = slot.stride() == 0 ? "" : slot.stride() == 1 ? "row + " : slot.stride() + " * row + ";
        return CodeBlock.of("$L[$L$L]", buffer, moving, slot.index());
    }

    /** A field that carries a value from one method of a routine to the next. Unlike an array, it needs no bounds check. */
    Slot carried(String carrier, int place) {
        carriers.merge(carrier, place + 1, Math::max);
        return new Buffer.Scalar(carrier + place).at(0);
    }

    /** Notes that code calls a class of the runtime, and returns the class. */
    Class<?> calling(Class<?> owner) {
        if (!owner.equals(Kernels.class)) {
            kernelOwners.add(owner);
        }
        return owner;
    }

    /** Loads those classes, since a step that did so would allocate. */
    CodeBlock loading() {
        CodeBlock.Builder calls = CodeBlock.builder();
        kernelOwners.forEach(owner -> calls.addStatement("$T.initialise()", owner));
        return calls.build();
    }

    /** An expression for a new array of these values. */
    CodeBlock array(double[] values) {
        return values.length <= TableWriter.SHORT ? TableWriter.literal(Arrays.stream(values), this) : table(values);
    }

    private CodeBlock table(double[] values) {
        return CodeBlock.of(
                "$L()",
                tables.computeIfAbsent(new ConstantTable(values), unused -> methodName("table" + tables.size(), 0)));
    }

    /** The bytes in the arrays and tables that were asked for. */
    long bytes() {
        long entries = arrays.keySet().stream()
                .mapToLong(buffer -> contents(buffer).size())
                .sum();
        return Double.BYTES
                * (entries + shared.values().stream().mapToLong(size -> size).sum() + carriedCount());
    }

    /** Adds everything to the class. */
    TypeSpec.Builder addTo(TypeSpec.Builder type) {
        TooLargeException.unless(arrays.size() <= MAX_ARRAYS, MAX_ARRAYS, "work arrays");
        arrays.forEach((buffer, name) -> {
            if (buffer instanceof Buffer.Constant) {
                type.addField(field(name, initial(buffer))
                        .addModifiers(Modifier.STATIC)
                        .build());
            }
        });
        arrays.forEach((buffer, name) -> {
            if (buffer instanceof Buffer.Work) {
                type.addField(field(name, initial(buffer)).build());
            }
        });
        shared.forEach((name, size) ->
                type.addField(field(name, CodeBlock.of("new double[$L]", size)).build()));
        carriers.forEach((name, count) -> IntStream.range(0, count).forEach(i -> type.addField(carrier(name, i))));
        type.addMethods(methods);
        tables.forEach((table, name) -> type.addMethod(TableWriter.method(name, table)));
        int constants = 2 * literals.size() + 3 * (methods.size() + arrays.size() + tables.size() + carriedCount());
        TooLargeException.unless(constants <= MAX_CONSTANTS, MAX_CONSTANTS / 2, "constants, fields and methods");
        return type;
    }

    private int carriedCount() {
        return carriers.values().stream().mapToInt(count -> count).sum();
    }

    private static FieldSpec carrier(String name, int place) {
        FieldSpec.Builder field = FieldSpec.builder(double.class, name + place, Modifier.PRIVATE);
        String purpose = "This and the next fields carry values from one method of a routine to the next.\n";
        return (place == 0 ? field.addJavadoc(purpose) : field).build();
    }

    private CodeBlock initial(Buffer buffer) {
        boolean work = buffer instanceof Buffer.Work;
        double[] values = contents(buffer)
                .values()
                .map(value -> work && Double.isNaN(value) ? 0 : value)
                .toArray();
        return Arrays.stream(values).allMatch(value -> value == 0)
                ? CodeBlock.of("new double[$L]", values.length)
                : table(values);
    }

    private static ConstantTable contents(Buffer buffer) {
        return buffer instanceof Buffer.Work work ? work.template() : ((Buffer.Constant) buffer).values();
    }

    private static FieldSpec.Builder field(String name, CodeBlock initializer) {
        return FieldSpec.builder(double[].class, name, Modifier.PRIVATE, Modifier.FINAL)
                .initializer(initializer);
    }
}
