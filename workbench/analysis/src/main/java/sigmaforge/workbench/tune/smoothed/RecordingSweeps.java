package sigmaforge.workbench.tune.smoothed;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import sigmaforge.codegen.JavaSource;
import sigmaforge.codegen.offline.gradient.SweepGenerator;
import sigmaforge.codegen.offline.smoother.Operand;
import sigmaforge.codegen.support.Progress;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Recipe;
import sigmaforge.targets.host.compile.Compilation;
import sigmaforge.workbench.smooth.gaussian.GaussianSmoother;
import sigmaforge.workbench.smooth.gaussian.SmootherRoutines;
import sigmaforge.workbench.tune.objective.Recording;
import sigmaforge.workbench.tune.objective.TunedParam;

/**
 * A recording under the smoother, with a sweep for each unknown and the storage that they share.
 *
 * @param backwardTransitions from the last forward sweep
 * @param smoothed from the last backward sweep
 */
record RecordingSweeps(
        SmoothedRecording recording,
        List<SensitivitySweep> along,
        SensitivitySweep.Dual backwardTransitions,
        SensitivitySweep.Dual smoothed) {
    /** Generates and compiles the smoother and its derivatives, and runs the filter over each recording. */
    static List<RecordingSweeps> of(
            Recipe recipe, List<TunedParam> unknowns, List<Recording> recordings, double[] params) {
        Model model = recordings.get(0).layout().model();
        GaussianSmoother.Options options = new GaussianSmoother.Options(1, 0, 1);
        GaussianSmoother smoother = GaussianSmoother.of(model, recipe, options, Progress.UNSEEN);
        JavaSource source = new SweepGenerator(model, recipe, Progress.UNSEEN)
                .generate(unknowns.stream().map(TunedParam::index).collect(Collectors.toSet()));
        Compilation compilation = Compilation.of(List.of(source), SweepGenerator.class);
        List<RecordingSweeps> all = new ArrayList<>();
        for (Recording log : recordings) {
            SmoothedRecording recording = new SmoothedRecording(smoother.with(options), log, params);
            List<SensitivitySweep> along = unknowns.stream()
                    .map(unknown -> new SensitivitySweep(
                            model,
                            new SmootherRoutines(compilation.newInstance(source, Object.class)),
                            recording,
                            unknown))
                    .toList();
            all.add(new RecordingSweeps(
                    recording,
                    along,
                    along.get(0).room(Operand.BACKWARD_TRANSITION),
                    along.get(0).roomForSmoothed()));
        }
        return all;
    }
}
