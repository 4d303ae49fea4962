package sigmaforge.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodNode;
import sigmaforge.targets.host.compile.CompiledFilter;

/** A filter's class files, parsed. */
public final class Bytecode {
    /** HotSpot never compiles a longer method. */
    public static final int LONGEST_METHOD = 8000;

    private Bytecode() {}

    public static List<ClassNode> classes(CompiledFilter filter) {
        return filter.classes().values().stream().map(Bytecode::parse).toList();
    }

    public static ClassNode parse(byte[] bytes) {
        ClassNode node = new ClassNode();
        new ClassReader(bytes).accept(node, ClassReader.SKIP_DEBUG);
        return node;
    }

    /** Writes the class files under a folder, and returns the folder. */
    public static Path write(CompiledFilter filter, Path folder) throws IOException {
        for (Map.Entry<String, byte[]> type : filter.classes().entrySet()) {
            Path file = folder.resolve(type.getKey().replace('.', '/') + ".class");
            Files.createDirectories(file.getParent());
            Files.write(file, type.getValue());
        }
        return folder;
    }

    /** In bytes, by class and method. */
    public static Map<String, Integer> methodSizes(CompiledFilter filter) {
        Map<String, Integer> sizes = new TreeMap<>();
        filter.classes().forEach((name, bytes) -> {
            ClassNode type = parse(bytes);
            // Sharing the original's constant pool keeps every instruction at its original width.
            ClassWriter writer = new ClassWriter(new ClassReader(bytes), 0);
            writer.visit(type.version, type.access, type.name, null, type.superName, null);
            for (MethodNode method : type.methods) {
                LabelNode end = new LabelNode();
                method.instructions.add(end);
                method.accept(writer);
                sizes.put(name + "." + method.name + method.desc, end.getLabel().getOffset());
            }
        });
        return sizes;
    }
}
