package sigmaforge.codegen.passes.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import sigmaforge.codegen.program.Buffer;
import sigmaforge.codegen.program.ConstantTable;
import sigmaforge.codegen.program.Slot;
import sigmaforge.codegen.program.Statement;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;

class SchedulerTest {
    private static final Buffer STATE = new Buffer.Named("state");

    private final Tape tape = new Tape(Tape.Goal.SPEED);
    private final Expr x = tape.load(STATE.at(0));
    private final Expr y = tape.load(STATE.at(1));

    @Test
    void onlySharedAndNamedValuesGetALine() {
        Expr shared = x.times(y);
        Expr named = tape.name("root", x.sqrt());
        tape.store(STATE.at(2), shared.plus(1).times(shared.negated()).plus(named));
        assertThat(computed(Scheduler.schedule(tape.routine()))).containsExactly(shared, named);
    }

    @Test
    void aSwapInPlaceRescuesTheValueThatIsOverwrittenFirst() {
        tape.store(STATE, 0, List.of(y, x));
        assertThat(Scheduler.schedule(tape.routine()))
                .extracting(Instruction::action)
                .containsExactly(
                        new Instruction.Compute(x),
                        new Instruction.Perform(new Statement.Store(STATE.at(0), y)),
                        new Instruction.Perform(new Statement.Store(STATE.at(1), x)));
    }

    @Test
    void everyValueReachesItsReadersInLaterMethods() {
        Random random = new Random(1);
        List<Expr> values = new ArrayList<>(List.of(x, y));
        for (int i = 0; i < 3000; i++) {
            values.add(values.get(values.size() - 1)
                    .times(values.get(random.nextInt(values.size())))
                    .plus(x));
        }
        tape.store(STATE.at(0), values.get(values.size() - 1));
        List<Piece> pieces = MethodSplitter.split(Scheduler.schedule(tape.routine()));

        assertThat(pieces).hasSizeGreaterThan(5);
        Map<Integer, Expr> carried = new HashMap<>();
        for (Piece piece : pieces) {
            piece.passed().forEach((value, place) -> carried.put(place, value));
            piece.received().forEach((value, place) -> assertThat(carried).containsEntry(place, value));
            Set<Expr> reachable = new HashSet<>(List.of(x, y));
            reachable.addAll(piece.received().keySet());
            reachable.addAll(computed(piece.lines()));
            piece.lines()
                    .forEach(line ->
                            assertThat(reachable.containsAll(line.reads())).isTrue());
        }
        assertThat(carried.size())
                .isLessThan(
                        pieces.stream().mapToInt(piece -> piece.passed().size()).sum());
    }

    @Test
    void aValueGoesToItsWorkArrayAtOnceAndLaterMethodsReadItThere() {
        Expr shared = x.times(y);
        tape.stage("first", "", List.of(shared));
        Expr chain = x;
        for (int i = 0; i < 3000; i++) {
            chain = chain.sqrt().plus(y);
        }
        tape.stage("second", "", List.of(chain));
        Slot home = tape.work(ConstantTable.unknown(1)).at(0);
        tape.store(home, shared);
        tape.store(STATE.at(0), chain.plus(shared));
        List<Piece> pieces = MethodSplitter.split(Scheduler.schedule(tape.routine()));

        assertThat(pieces.get(0).lines().get(1).action())
                .isEqualTo(new Instruction.Perform(new Statement.Store(home, shared)));
        assertThat(pieces.get(0).passed()).doesNotContainKey(shared);
        assertThat(pieces.get(pieces.size() - 1).stored()).containsEntry(shared, home);
    }

    @Test
    void aMethodIsCutWhereItsValuesWouldNotFitTheRegisters() {
        List<Expr> many =
                IntStream.range(2, 102).mapToObj(i -> tape.load(STATE.at(i))).toList();
        for (int row = 0; row < 2; row++) {
            Expr factor = row == 0 ? x : y;
            tape.store(
                    new Buffer.Named("sums").at(row),
                    tape.graph().sum(many.stream().map(factor::times).toList()));
        }
        List<Piece> pieces = MethodSplitter.split(Scheduler.schedule(tape.routine()));

        assertThat(pieces).hasSize(2);
        assertThat(pieces.get(0).passed()).hasSizeLessThan(5);
    }

    private static List<Expr> computed(List<Instruction> lines) {
        return lines.stream()
                .map(Instruction::action)
                .filter(Instruction.Compute.class::isInstance)
                .map(action -> ((Instruction.Compute) action).value())
                .toList();
    }
}
