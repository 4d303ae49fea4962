package sigmaforge.codegen.offline.gradient;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import sigmaforge.codegen.algorithm.filter.FilterProgram;
import sigmaforge.codegen.program.Buffer;
import sigmaforge.codegen.program.Routine;
import sigmaforge.codegen.program.Statement;
import sigmaforge.runtime.random.Draws;

/** Rewrites the routines of a program. */
final class Routines {
    private Routines() {}

    /** The rule gets each routine, with the index of its sensor if it is an update. */
    static FilterProgram mapped(FilterProgram program, BiFunction<Routine, OptionalInt, Routine> rule) {
        List<FilterProgram.Update> updates = new ArrayList<>();
        for (FilterProgram.Update update : program.updates()) {
            OptionalInt sensor = OptionalInt.of(updates.size());
            updates.add(new FilterProgram.Update(
                    update.sensor(),
                    with(update.whole(), rule.apply(update.whole().routine(), sensor)),
                    update.partial().map(routine -> rule.apply(routine, sensor))));
        }
        List<FilterProgram.Hook> hooks = program.hooks().stream()
                .map(hook -> new FilterProgram.Hook(
                        hook.method(),
                        hook.description(),
                        rule.apply(hook.routine(), OptionalInt.empty()),
                        hook.perStep()))
                .toList();
        FilterProgram.Pass step = with(program.step(), rule.apply(program.step().routine(), OptionalInt.empty()));
        return new FilterProgram(
                program.model(), program.form(), program.auxiliary(), program.inSubsteps(), step, updates, hooks);
    }

    static FilterProgram with(FilterProgram program, FilterProgram.Hook hook) {
        return new FilterProgram(
                program.model(),
                program.form(),
                program.auxiliary(),
                program.inSubsteps(),
                program.step(),
                program.updates(),
                Stream.concat(program.hooks().stream(), Stream.of(hook)).toList());
    }

    private static FilterProgram.Pass with(FilterProgram.Pass pass, Routine routine) {
        return new FilterProgram.Pass(routine, pass.points(), pass.warnings());
    }

    /** Whether a kernel draws random numbers. The first array that it reads holds the generator. */
    static boolean draws(Statement.Call call) {
        return call.owner().getPackageName().equals(Draws.class.getPackageName());
    }

    /** The call, with another array to hold the generator. */
    static Statement.Call drawingFrom(Buffer generator, Statement.Call call) {
        List<Buffer> reads = new ArrayList<>(call.reads());
        reads.set(0, generator);
        return new Statement.Call(call.owner(), call.kernel(), reads, call.writes(), call.sizes(), call.operations());
    }
}
