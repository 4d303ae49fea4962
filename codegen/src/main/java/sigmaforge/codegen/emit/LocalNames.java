package sigmaforge.codegen.emit;

import com.palantir.javapoet.NameAllocator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import sigmaforge.codegen.program.Memory;
import sigmaforge.codegen.program.Routine;
import sigmaforge.modeldsl.graph.Expr;

/** The names of one routine's local variables. A value keeps its name from method to method. */
final class LocalNames {
    /** What generated code refers to without qualification, beside the runtime's arrays. A local must not hide these. */
    private static final List<String> VISIBLE = List.of("arguments", "results", "row", "status", "NOT_COMMON");

    private final Map<Expr, String> suggestions;
    private final NameAllocator allocator = allocator();
    private final Map<Expr, String> names = new HashMap<>();
    private int temporaries;

    LocalNames(Routine routine) {
        suggestions = routine.names();
    }

    /** An allocator in which the visible names are taken. */
    static NameAllocator allocator() {
        NameAllocator allocator = new NameAllocator();
        VISIBLE.forEach(allocator::newName);
        Memory.FIELDS.forEach(allocator::newName);
        return allocator;
    }

    /** In camel case, and unlike the name of any class or generated array. */
    static String apart(String suggestion) {
        String name = Text.camelCase(suggestion);
        return name.matches("(work|TABLE)\\d+|[A-Z][a-z]{3}\\w*") ? name + "_" : name;
    }

    boolean isSuggested(Expr value) {
        return suggestions.containsKey(value);
    }

    String of(Expr value) {
        return names.computeIfAbsent(value, unused -> {
            String suggestion = suggestions.get(value);
            return allocator.newName(suggestion == null ? "t" + temporaries++ : apart(suggestion));
        });
    }
}
