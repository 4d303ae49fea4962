package sigmaforge.codegen.emit;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.JavaFile;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeSpec;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import javax.lang.model.element.Modifier;
import sigmaforge.codegen.program.Buffer;
import sigmaforge.codegen.program.Routine;
import sigmaforge.runtime.Status;

/**
 * Prints routines that share arrays as one class, for an offline smoother to call. As a {@code Function} it gives an array by
 * its name, and as an {@code IntFunction} it runs a routine by its number, with t and dt from the array {@code clock}.
 */
public final class OfflineWriter {
    private OfflineWriter() {}

    /** The routines are by name, in the order of their numbers. */
    public static String write(
            String packageName, String className, List<Buffer.Shared> arrays, Map<String, Routine> routines) {
        Members members = new Members(Object.class);
        CodeBlock.Builder byName = CodeBlock.builder();
        arrays.forEach(array -> byName.addStatement("case $S -> $L", array.name(), members.nameOf(array)));
        members.add(apply(String.class, "name", double[].class)
                .addCode(
                        "return switch (name) {\n$>$Ldefault -> throw new $T(name);\n$<};\n",
                        byName.build(),
                        IllegalArgumentException.class)
                .build());
        CodeBlock.Builder byNumber = CodeBlock.builder();
        int number = 0;
        for (Map.Entry<String, Routine> routine : routines.entrySet()) {
            String name = members.methodName(Text.camelCase(routine.getKey()), 0);
            byNumber.addStatement("case $L -> $L()", number++, name);
            MethodSpec.Builder method = MethodSpec.methodBuilder(name)
                    .addModifiers(Modifier.PRIVATE)
                    .returns(Status.class);
            RoutineWriter.write(members, method, name, routine.getValue());
        }
        members.add(apply(int.class, "routine", Status.class)
                .addStatement("t = clock[0]")
                .addStatement("dt = clock[1]")
                .addCode(
                        "return switch (routine) {\n$>$Ldefault -> $T.BAD_INDEX;\n$<};\n",
                        byNumber.build(),
                        Status.class)
                .build());
        TypeSpec.Builder type = TypeSpec.classBuilder(className)
                .addModifiers(Modifier.PUBLIC, Modifier.FINAL)
                .addSuperinterface(ParameterizedTypeName.get(Function.class, String.class, double[].class))
                .addSuperinterface(ParameterizedTypeName.get(IntFunction.class, Status.class))
                .addField(double.class, "t", Modifier.PRIVATE)
                .addField(double.class, "dt", Modifier.PRIVATE);
        return Text.ascii(JavaFile.builder(packageName, members.addTo(type).build())
                .skipJavaLangImports(true)
                .build()
                .toString());
    }

    private static MethodSpec.Builder apply(Class<?> argument, String name, Class<?> result) {
        return MethodSpec.methodBuilder("apply")
                .addAnnotation(Override.class)
                .addModifiers(Modifier.PUBLIC)
                .addParameter(argument, name)
                .returns(result);
    }
}
