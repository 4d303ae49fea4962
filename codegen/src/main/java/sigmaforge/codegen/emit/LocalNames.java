package sigmaforge.codegen.emit;

import com.palantir.javapoet.NameAllocator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import sigmaforge.codegen.program.Routine;
import sigmaforge.modeldsl.graph.Expr;

/** The names of one routine's local variables. A value keeps its name from method to method. */
final class LocalNames {
    /** What generated code refers to without qualification, and so a local must not hide. */
    private static final List<String> VISIBLE = List.of(
            "state",
            "uncertainty",
            "inputs",
            "params",
            "reading",
            "innovations",
            "staging",
            "auxiliary",
            "backwardTransition",
            "trail",
            "lagged",
            "SmootherKernels",
            "InformationKernels",
            "SphericalRadial",
            "arguments",
            "results",
            "row",
            "status",
            "Status",
            "Math",
            "PortableMath",
            "Kernels",
            "Double");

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
        return allocator;
    }

    boolean isSuggested(Expr value) {
        return suggestions.containsKey(value);
    }

    String of(Expr value) {
        return names.computeIfAbsent(value, unused -> {
            String suggestion = suggestions.get(value);
            String name = suggestion == null ? "t" + temporaries++ : Text.camelCase(suggestion);
            return allocator.newName(name.matches("(work|TABLE)\\d+") ? name + "_" : name);
        });
    }
}
