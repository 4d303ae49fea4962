package sigmaforge.codegen.passes.optimise;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import sigmaforge.codegen.program.Buffer;
import sigmaforge.codegen.program.ConstantTable;
import sigmaforge.codegen.program.KernelTable;
import sigmaforge.codegen.program.Slot;
import sigmaforge.codegen.program.Statement;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.runtime.Status;

class RoutinePassesTest {
    private static final Buffer STATE = new Buffer.Named("state");

    private final Tape tape = new Tape(Tape.Goal.SPEED);
    private final Expr x = tape.load(STATE.at(0));

    @Test
    void checksThatCannotFailAndStoresThatChangeNothingGo() {
        tape.require(tape.graph().one(), Status.UNDEFINED);
        tape.require(x.lessThan(1), Status.REJECTED);
        tape.require(x.lessThan(1), Status.UNDEFINED);
        tape.store(STATE.at(0), x);
        tape.store(STATE.at(1), x);

        assertThat(IdleStatements.remove(tape.routine()).statements())
                .containsExactly(
                        new Statement.Require(x.lessThan(1), Status.REJECTED), new Statement.Store(STATE.at(1), x));
    }

    @Test
    void aStoreThatUndoesAKernelStays() {
        tape.add(KernelTable.PACK.call(List.of(tape.work(4)), List.of(STATE), 2));
        tape.store(STATE.at(0), x);
        assertThat(IdleStatements.remove(tape.routine()).statements()).hasSize(2);
    }

    @Test
    void arraysThatNothingReadsAreNotFilled() {
        Buffer operand = tape.work(ConstantTable.unknown(1));
        Buffer used = tape.work(ConstantTable.unknown(1));
        Buffer unused = tape.work(ConstantTable.unknown(1));
        Statement needed = KernelTable.ADD.call(List.of(operand, operand), List.of(used), 1);
        tape.store(operand.at(0), x);
        tape.add(needed);
        tape.add(KernelTable.ADD.call(List.of(used, used), List.of(unused), 1));
        tape.add(new Statement.Loop(1, List.of(new Statement.Store(new Slot(unused, 0, 1), x))));
        tape.store(STATE.at(0), tape.load(used.at(0)));

        assertThat(DeadCode.remove(tape.routine()).statements())
                .containsExactly(
                        new Statement.Store(operand.at(0), x),
                        needed,
                        new Statement.Store(STATE.at(0), tape.load(used.at(0))));
    }

    @Test
    void aStageKeepsOnlyTheResultsThatAreUsed() {
        tape.stage("roots", "", List.of(x.sqrt(), x.squared()));
        tape.store(STATE.at(0), x.sqrt().plus(1));
        assertThat(DeadCode.remove(tape.routine()).statements().get(0).needs()).containsExactly(x.sqrt());
    }
}
