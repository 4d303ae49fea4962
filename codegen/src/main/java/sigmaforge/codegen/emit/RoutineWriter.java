package sigmaforge.codegen.emit;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeName;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import javax.lang.model.element.Modifier;
import sigmaforge.codegen.passes.schedule.Instruction;
import sigmaforge.codegen.passes.schedule.MethodSplitter;
import sigmaforge.codegen.passes.schedule.Piece;
import sigmaforge.codegen.passes.schedule.Scheduler;
import sigmaforge.codegen.program.Routine;
import sigmaforge.codegen.program.Statement;
import sigmaforge.modeldsl.graph.TooLargeException;
import sigmaforge.runtime.Status;

/** Prints a routine as one method or, if it is long, as a method that calls its pieces in turn. */
final class RoutineWriter {
    /** The most pieces that one method can call within its own size limit. */
    private static final int MAX_PIECES = 1200;

    private final Members members;
    private final String name;
    private final Routine routine;
    private final boolean inLoop;
    private final List<MethodSpec> helpers;

    private RoutineWriter(Members members, String name, Routine routine, boolean inLoop, List<MethodSpec> helpers) {
        this.members = members;
        this.name = name;
        this.routine = routine;
        this.inLoop = inLoop;
        this.helpers = helpers;
    }

    /**
     * Completes the method with the routine, and adds it and its helpers to the class.
     *
     * @param name what the helpers' names start with
     */
    static void write(Members members, MethodSpec.Builder method, String name, Routine routine) {
        List<MethodSpec> helpers = new ArrayList<>();
        boolean returnsStatus = !method.build().returnType().equals(TypeName.VOID);
        method.addCode(new RoutineWriter(members, name, routine, false, helpers).body());
        members.add((returnsStatus ? method.addStatement("return $T.OK", Status.class) : method).build());
        helpers.forEach(members::add);
    }

    private CodeBlock body() {
        List<Instruction> lines = Scheduler.schedule(routine);
        members.countLines(lines.size());
        List<Piece> pieces = MethodSplitter.split(lines);
        TooLargeException.unless(pieces.size() <= MAX_PIECES, MAX_PIECES, "methods in one step");
        LocalNames names = new LocalNames(routine);
        if (pieces.size() == 1 && !inLoop) {
            return print(pieces.get(0), names);
        }
        CodeBlock.Builder calls = CodeBlock.builder();
        Map<String, Long> totals = pieces.stream().collect(Collectors.groupingBy(Piece::stage, Collectors.counting()));
        Map<String, Integer> counts = new HashMap<>();
        if (pieces.stream().anyMatch(Piece::mayRefuse)) {
            calls.addStatement("$T status", Status.class);
        }
        for (Piece piece : pieces) {
            String stage = piece.stage();
            String number =
                    totals.getOrDefault(stage, 0L) > 1 ? String.valueOf(counts.merge(stage, 1, Integer::sum)) : "";
            String helper = members.methodName(name + (inLoop ? "" : Text.capitalised(stage)) + number, inLoop ? 1 : 0);
            writeHelper(helper, piece, names);
            if (piece.mayRefuse()) {
                calls.addStatement("status = $L()", helper).add(returnIfRefused());
            } else {
                calls.addStatement("$L($L)", helper, inLoop ? "row" : "");
            }
        }
        return calls.build();
    }

    static CodeBlock returnIfRefused() {
        return CodeBlock.builder()
                .beginControlFlow("if (status != $T.OK)", Status.class)
                .addStatement("return status")
                .endControlFlow()
                .build();
    }

    private void writeHelper(String helper, Piece piece, LocalNames names) {
        int place = helpers.size();
        MethodSpec.Builder method =
                MethodSpec.methodBuilder(helper).addModifiers(Modifier.PRIVATE).addCode(print(piece, names));
        if (inLoop) {
            method.addParameter(int.class, "row");
        }
        if (piece.mayRefuse()) {
            method.returns(Status.class).addStatement("return $T.OK", Status.class);
        }
        helpers.add(place, method.build());
    }

    private CodeBlock print(Piece piece, LocalNames names) {
        return new PieceWriter(members, routine, piece, names, inLoop ? "carriedInLoop" : "carried", this::repetition)
                .code();
    }

    private CodeBlock repetition(Statement statement, Statement.Stage stage) {
        return statement instanceof Statement.Iterate iterate
                ? iteration(iterate)
                : loop((Statement.Loop) statement, stage);
    }

    /** A method with the loop, and one for each phase, however often it runs. */
    private CodeBlock iteration(Statement.Iterate iterate) {
        String method = members.methodName(name + "Iteration", 0);
        int place = helpers.size();
        Map<String, String> phases = new HashMap<>();
        Function<Statement.Phase, String> call = phase -> phases.computeIfAbsent(phase.name(), unused -> phase(phase));
        CodeBlock.Builder code = CodeBlock.builder().addStatement("$T status", Status.class);
        iterate.opening()
                .forEach(phase ->
                        code.addStatement("status = $L()", call.apply(phase)).add(returnIfRefused()));
        code.beginControlFlow("for (int iteration = 0; iteration < $L; iteration++)", iterate.maxIterations())
                .beginControlFlow("if ($L() != $T.OK)", call.apply(iterate.test()), Status.class)
                .addStatement("break")
                .endControlFlow();
        iterate.body()
                .ifPresent(body -> code.add(
                        body.routine().isForCommonCase()
                                ? CodeBlock.of(
                                        "if ($1L() == NOT_COMMON) {\n$>return NOT_COMMON;\n$<}\n", call.apply(body))
                                : CodeBlock.of("$L();\n", call.apply(body))));
        helpers.add(
                place, returningStatus(method, code.endControlFlow().build()).build());
        return CodeBlock.of("$L()", method);
    }

    private String phase(Statement.Phase phase) {
        String method = members.methodName(name + Text.capitalised(phase.name()), 0);
        int place = helpers.size();
        CodeBlock body = new RoutineWriter(members, method, phase.routine(), false, helpers).body();
        helpers.add(
                place,
                returningStatus(method, body)
                        .addJavadoc("$L\n", phase.description())
                        .build());
        return method;
    }

    private static MethodSpec.Builder returningStatus(String method, CodeBlock body) {
        return MethodSpec.methodBuilder(method)
                .addModifiers(Modifier.PRIVATE)
                .returns(Status.class)
                .addCode(body)
                .addStatement("return $T.OK", Status.class);
    }

    /** The loop is a method of its own, so that it adds only a call to the piece that it stands in. */
    private CodeBlock loop(Statement.Loop loop, Statement.Stage stage) {
        String method = members.methodName(name + Text.capitalised(stage.name()) + "Loop", 0);
        int place = helpers.size();
        CodeBlock body = new RoutineWriter(members, method + "Body", routine.with(loop.body()), true, helpers).body();
        helpers.add(
                place,
                MethodSpec.methodBuilder(method)
                        .addModifiers(Modifier.PRIVATE)
                        .beginControlFlow("for (int row = 0; row < $L; row++)", loop.iterations())
                        .addCode(body)
                        .endControlFlow()
                        .build());
        return CodeBlock.of("$L()", method);
    }
}
