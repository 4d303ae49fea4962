package sigmaforge.codegen.emit;

import com.palantir.javapoet.CodeBlock;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import sigmaforge.codegen.passes.schedule.Instruction;
import sigmaforge.codegen.passes.schedule.Piece;
import sigmaforge.codegen.program.Routine;
import sigmaforge.codegen.program.Statement;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Op;
import sigmaforge.runtime.Status;
import sigmaforge.runtime.filter.Recursion;

/** Prints the lines of one method. */
final class PieceWriter {
    private final Members members;
    private final Routine routine;
    private final Piece piece;
    private final LocalNames names;
    private final String carrier;
    private final BiFunction<Statement, Statement.Stage, CodeBlock> loops;
    private final CodeBlock.Builder code = CodeBlock.builder();
    private final Map<Expr, CodeBlock> references = new HashMap<>();
    private final Set<Expr> declared = new HashSet<>();
    private final Map<Expr, Long> readCounts;
    private final ExpressionPrinter printer;

    PieceWriter(
            Members members,
            Routine routine,
            Piece piece,
            LocalNames names,
            String carrier,
            BiFunction<Statement, Statement.Stage, CodeBlock> loops) {
        this.members = members;
        this.routine = routine;
        this.piece = piece;
        this.names = names;
        this.carrier = carrier;
        this.loops = loops;
        readCounts = piece.lines().stream()
                .flatMap(line -> line.reads().stream())
                .collect(Collectors.groupingBy(read -> read, Collectors.counting()));
        printer = new ExpressionPrinter(references::get, members);
    }

    CodeBlock code() {
        String heading = "";
        for (Instruction line : piece.lines()) {
            if (!line.stage().description().equals(heading)) {
                heading = line.stage().description();
                code.add(code.isEmpty() ? "// $L\n" : "\n// $L\n", heading);
            }
            line.reads().forEach(this::fetch);
            if (line.action() instanceof Instruction.Compute compute) {
                compute(compute.value());
            } else if (line.action() instanceof Instruction.Perform perform) {
                perform(perform.statement(), line.stage());
            }
        }
        return code.build();
    }

    /** Makes a value from outside the method reachable: through a local if it is named or repeated, else in place. */
    private void fetch(Expr value) {
        if (references.containsKey(value)) {
            return;
        }
        Integer place = piece.received().get(value);
        CodeBlock source =
                members.element(place == null ? piece.slotOf(value, routine) : members.carried(carrier, place));
        if (value.op().isCondition()) {
            declare(value, CodeBlock.of("$L != 0.0", source));
        } else if (names.isSuggested(value) || readCounts.getOrDefault(value, 0L) > 1) {
            declare(value, source);
        } else {
            references.put(value, source);
        }
    }

    private void compute(Expr value) {
        if (!declared.contains(value)) {
            declare(
                    value,
                    value.op() == Op.SYMBOL ? members.element(routine.slotOf(value)) : printer.definition(value));
        }
        Integer place = piece.passed().get(value);
        if (place != null) {
            code.addStatement("$L = $L", members.element(members.carried(carrier, place)), printer.number(value));
        }
    }

    private void declare(Expr value, CodeBlock definition) {
        code.addStatement(
                "$T $L = $L", value.op().isCondition() ? boolean.class : double.class, names.of(value), definition);
        references.put(value, CodeBlock.of("$L", names.of(value)));
        declared.add(value);
    }

    private void perform(Statement statement, Statement.Stage stage) {
        if (statement instanceof Statement.Store store) {
            code.addStatement("$L = $L", members.element(store.slot()), printer.number(store.value()));
        } else if (statement instanceof Statement.Require require) {
            code.beginControlFlow("if ($L)", printer.violation(require.condition()))
                    .addStatement(
                            require.otherwise() == Recursion.NOT_COMMON
                                    ? CodeBlock.of("return NOT_COMMON")
                                    : CodeBlock.of(
                                            "return $T.$L",
                                            Status.class,
                                            require.otherwise().name()))
                    .endControlFlow();
        } else if (statement instanceof Statement.Call call) {
            Stream<String> arrays =
                    Stream.concat(call.reads().stream(), call.writes().stream()).map(members::nameOf);
            String arguments = Stream.concat(arrays, call.sizes().stream().map(String::valueOf))
                    .collect(Collectors.joining(", "));
            code.addStatement(
                    "$T.$L($L)",
                    members.calling(call.kernel().method().getDeclaringClass()),
                    call.kernel().name(),
                    arguments);
        } else if (statement instanceof Statement.Loop loop) {
            code.addStatement(loops.apply(loop, stage));
        } else if (statement instanceof Statement.Iterate) {
            code.addStatement("$T status = $L", Status.class, loops.apply(statement, stage))
                    .add(RoutineWriter.returnIfRefused());
        }
    }
}
