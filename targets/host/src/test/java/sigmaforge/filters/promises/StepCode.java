package sigmaforge.filters.promises;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.IincInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;
import sigmaforge.testing.Bytecode;
import sigmaforge.testing.ExactMath;

/** Follows every call from some methods of a class, into the runtime too, and lists what a step must not do. */
final class StepCode {
    private static final Map<Integer, String> FORBIDDEN = Map.of(
            Opcodes.NEW, "allocates",
            Opcodes.NEWARRAY, "allocates",
            Opcodes.ANEWARRAY, "allocates",
            Opcodes.MULTIANEWARRAY, "allocates",
            Opcodes.ATHROW, "throws",
            Opcodes.MONITORENTER, "locks",
            Opcodes.INVOKEDYNAMIC, "has a lambda or builds a string",
            Opcodes.INVOKEINTERFACE, "calls unknown code",
            Opcodes.PUTSTATIC, "writes a static field");

    private static final Set<String> PLATFORM_CALLS = Set.of(
            "java/lang/System.arraycopy",
            "java/lang/Enum.ordinal",
            "java/util/Arrays.fill",
            "java/lang/Double.isNaN",
            "java/lang/Double.isFinite",
            "java/lang/Double.isInfinite",
            "java/lang/Double.doubleToRawLongBits",
            "java/lang/Double.longBitsToDouble");

    private final Map<String, ClassNode> types = new HashMap<>();
    private final ClassNode receiver;
    private final Set<MethodNode> reached = new HashSet<>();
    private final Set<MethodNode> running = new HashSet<>();
    private final Set<String> faults = new TreeSet<>();

    /** The first class is the one whose methods are called. */
    StepCode(List<ClassNode> classes) {
        classes.forEach(type -> types.put(type.name, type));
        this.receiver = classes.get(0);
    }

    /** For calls of all the public methods that the class has or inherits, but those of Object. */
    Set<String> faults() {
        for (ClassNode type = receiver; !isPlatform(type.name); type = load(type.superName)) {
            for (MethodNode method : type.methods) {
                if ((method.access & Opcodes.ACC_PUBLIC) != 0 && !method.name.startsWith("<")) {
                    follow(receiver.name, method.name, method.desc);
                }
            }
        }
        return faults;
    }

    int methodsReached() {
        return reached.size();
    }

    private void follow(String owner, String name, String descriptor) {
        if (isPlatform(owner)) {
            boolean exact = owner.equals("java/lang/Math") && ExactMath.allows(Math.class.getName(), name);
            if (!exact && !PLATFORM_CALLS.contains(owner + "." + name)) {
                faults.add("calls " + owner + "." + name);
            }
            return;
        }
        ClassNode type = load(owner);
        type.methods.stream()
                .filter(method -> method.name.equals(name) && method.desc.equals(descriptor))
                .findFirst()
                .ifPresentOrElse(this::inspect, () -> follow(type.superName, name, descriptor));
    }

    private void inspect(MethodNode method) {
        if (running.contains(method)) {
            faults.add(method.name + " recurses");
        }
        if (!reached.add(method)) {
            return;
        }
        if ((method.access & (Opcodes.ACC_SYNCHRONIZED | Opcodes.ACC_NATIVE | Opcodes.ACC_ABSTRACT)) != 0
                || !method.tryCatchBlocks.isEmpty()) {
            faults.add(method.name + " locks, catches or has no code");
        }
        running.add(method);
        List<AbstractInsnNode> code = List.of(method.instructions.toArray());
        for (int at = 0; at < code.size(); at++) {
            AbstractInsnNode instruction = code.get(at);
            if (FORBIDDEN.containsKey(instruction.getOpcode())) {
                faults.add(method.name + " " + FORBIDDEN.get(instruction.getOpcode()));
            } else if (instruction instanceof MethodInsnNode call) {
                follow(isOverridable(call) ? receiver.name : call.owner, call.name, call.desc);
            } else if (instruction instanceof JumpInsnNode jump) {
                int target = method.instructions.indexOf(jump.label);
                if (target < at && !isCounted(code.subList(target, at + 1))) {
                    faults.add(method.name + " has a loop that is not counted");
                }
            }
        }
        running.remove(method);
    }

    private boolean isOverridable(MethodInsnNode call) {
        boolean inherited = false;
        for (ClassNode type = receiver; !isPlatform(type.name); type = load(type.superName)) {
            inherited |= type.name.equals(call.owner);
        }
        return inherited && call.getOpcode() == Opcodes.INVOKEVIRTUAL;
    }

    /** The loop opens by comparing an int that it only ever steps with a bound that it does not change. */
    private static boolean isCounted(List<AbstractInsnNode> loop) {
        List<AbstractInsnNode> test = loop.stream()
                .filter(instruction -> instruction.getOpcode() >= 0)
                .takeWhile(instruction -> !(instruction instanceof JumpInsnNode))
                .toList();
        if (test.isEmpty() || !(test.get(0) instanceof VarInsnNode counter) || counter.getOpcode() != Opcodes.ILOAD) {
            return false;
        }
        for (AbstractInsnNode part : test) {
            if (part.getOpcode() == Opcodes.DCMPG
                    || part.getOpcode() == Opcodes.DCMPL
                    || loop.stream().anyMatch(other -> writes(other, part))) {
                return false;
            }
        }
        return loop.stream()
                .anyMatch(instruction -> instruction instanceof IincInsnNode step && step.var == counter.var);
    }

    private static boolean writes(AbstractInsnNode store, AbstractInsnNode load) {
        return (store.getOpcode() == Opcodes.ISTORE
                        && load instanceof VarInsnNode local
                        && local.var == ((VarInsnNode) store).var)
                || (store.getOpcode() == Opcodes.PUTFIELD
                        && load instanceof FieldInsnNode field
                        && field.name.equals(((FieldInsnNode) store).name));
    }

    private static boolean isPlatform(String name) {
        return name.startsWith("java/") || name.startsWith("[");
    }

    private ClassNode load(String name) {
        return types.computeIfAbsent(name, key -> isPlatform(name) ? named(name) : read(name));
    }

    private static ClassNode named(String name) {
        ClassNode type = new ClassNode();
        type.name = name;
        return type;
    }

    static ClassNode read(String name) {
        try (InputStream in = StepCode.class.getResourceAsStream("/" + name + ".class")) {
            return Bytecode.parse(in.readAllBytes());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
