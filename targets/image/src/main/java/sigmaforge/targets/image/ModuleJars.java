package sigmaforge.targets.image;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.ModuleVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import sigmaforge.codegen.ClassPathEntry;
import sigmaforge.runtime.Estimator;
import sigmaforge.targets.host.compile.CompiledFilter;

/** The two modules of ours that jlink is given: the runtime, and the filter as its provider of an Estimator. */
final class ModuleJars {
    static final String FILTER = "sigmaforge.filter";
    static final String RUNTIME = "sigmaforge.runtime";
    static final String DESCRIPTOR = "module-info.class";

    private ModuleJars() {}

    /** The filter's classes are the very bytes that run on the host. */
    static void writeFilter(CompiledFilter filter, Path folder) throws IOException {
        SortedMap<String, byte[]> classes = new TreeMap<>();
        filter.classes().forEach((name, bytes) -> classes.put(name.replace('.', '/') + ".class", bytes));
        classes.put(DESCRIPTOR, descriptor(filter.generated().source().qualifiedName()));
        writeJar(classes, folder.resolve("filter.jar"));
    }

    /** Only class files, so that a jar and a folder of classes give the same image. */
    static void writeRuntime(Path folder) throws IOException {
        SortedMap<String, byte[]> files = ClassPathEntry.of(Estimator.class).files("");
        files.keySet().removeIf(name -> !name.endsWith(".class"));
        writeJar(files, folder.resolve("runtime.jar"));
    }

    private static byte[] descriptor(String filterClass) {
        ClassWriter writer = new ClassWriter(0);
        writer.visit(Opcodes.V17, Opcodes.ACC_MODULE, "module-info", null, null, null);
        ModuleVisitor module = writer.visitModule(FILTER, 0, null);
        module.visitRequire("java.base", Opcodes.ACC_MANDATED, null);
        module.visitRequire(RUNTIME, 0, null);
        module.visitProvide(Type.getInternalName(Estimator.class), filterClass.replace('.', '/'));
        module.visitEnd();
        writer.visitEnd();
        return writer.toByteArray();
    }

    static void writeJar(SortedMap<String, byte[]> files, Path jar) throws IOException {
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(jar))) {
            for (Map.Entry<String, byte[]> file : files.entrySet()) {
                zip.putNextEntry(new ZipEntry(file.getKey()));
                zip.write(file.getValue());
            }
        }
    }
}
