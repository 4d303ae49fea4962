package sigmaforge.codegen.offline.gradient;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import sigmaforge.codegen.program.Buffer;
import sigmaforge.codegen.program.Kernel;
import sigmaforge.codegen.program.KernelTable;
import sigmaforge.codegen.program.Memory;
import sigmaforge.codegen.program.Statement;
import sigmaforge.codegen.program.Tape;

class KernelRulesTest {
    static Stream<Kernel> differentiable() throws IllegalAccessException {
        List<Kernel> kernels = new ArrayList<>();
        for (Field field : KernelTable.class.getFields()) {
            kernels.add((Kernel) field.get(null));
        }
        return kernels.stream()
                .filter(kernel -> kernel.derivative() != Kernel.Rule.NONE && kernel.derivative() != Kernel.Rule.RANDOM);
    }

    /** A call is checked against its method as it is made, so a rule that does not fit its kernel throws. */
    @ParameterizedTest
    @MethodSource("differentiable")
    void theDerivativeOfEachKernelFitsItsSignature(Kernel kernel) {
        Tape tape = new Tape(Tape.Goal.SPEED);
        IntFunction<List<Buffer>> arrays =
                count -> Stream.generate(() -> tape.work(4)).limit(count).toList();
        List<Class<?>> parameters = List.of(kernel.method().getParameterTypes());
        int results = Collections.frequency(parameters, double[].class) - kernel.operands();
        Statement.Call call = kernel.call(
                arrays.apply(kernel.operands()),
                arrays.apply(results),
                new int[Collections.frequency(parameters, int.class)]);
        List<Buffer> derivatives = arrays.apply(results);

        List<Statement> rule = KernelRules.of(call, arrays.apply(kernel.operands()), derivatives, tape::work);

        assertThat(((Statement.Call) rule.get(rule.size() - 1)).writes()).startsWith(derivatives.get(0));
    }

    @Test
    void aCallThatDoesNotFitIsRefused() {
        assertThatThrownBy(() -> KernelTable.ADD.call(List.of(Memory.STATE), List.of(Memory.STAGING), 1))
                .hasMessageContaining("add");
    }
}
