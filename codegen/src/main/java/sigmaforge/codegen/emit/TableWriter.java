package sigmaforge.codegen.emit;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import javax.lang.model.element.Modifier;
import sigmaforge.codegen.program.ConstantTable;
import sigmaforge.codegen.program.Decimals;
import sigmaforge.runtime.filter.Tables;

/** Prints tables of numbers. Each is text in a method of its own, so that no initialiser grows with its size. */
final class TableWriter {
    /** The most values that are printed as an array literal. */
    static final int SHORT = 32;

    private static final int LINE = 90;

    /** A string constant holds at most 65,535 bytes. */
    private static final int LINES_PER_PAGE = 500;

    private TableWriter() {}

    static CodeBlock literal(DoubleStream values, Members members) {
        return values.mapToObj(members::literal).collect(CodeBlock.joining(",$W", "new double[] {", "}"));
    }

    static MethodSpec method(String name, ConstantTable table) {
        List<String> lines = lines(table.values().toArray());
        List<CodeBlock> pages = new ArrayList<>();
        for (int first = 0; first < lines.size(); first += LINES_PER_PAGE) {
            List<String> page = lines.subList(first, Math.min(first + LINES_PER_PAGE, lines.size()));
            pages.add(CodeBlock.of("$L", "\"\"\"\n" + String.join("\n", page) + "\"\"\""));
        }
        return MethodSpec.methodBuilder(name)
                .addModifiers(Modifier.PRIVATE, Modifier.STATIC)
                .returns(double[].class)
                .addStatement("return $T.parse($L, $L)", Tables.class, table.size(), CodeBlock.join(pages, ", "))
                .build();
    }

    private static List<String> lines(double[] values) {
        Map<Double, String> words = new HashMap<>();
        List<String> lines = new ArrayList<>();
        StringBuilder line = new StringBuilder();
        int start = 0;
        while (start < values.length) {
            int end = start + 1;
            while (end < values.length && values[end] == values[start]) {
                end++;
            }
            line.append(line.isEmpty() ? "" : " ")
                    .append(end - start > 1 ? (end - start) + "*" : "")
                    .append(words.computeIfAbsent(
                            values[start], v -> Double.isFinite(v) ? Decimals.plain(v) : v.toString()));
            if (line.length() >= LINE || end == values.length) {
                lines.add(line.toString());
                line.setLength(0);
            }
            start = end;
        }
        return lines;
    }
}
