package sigmaforge.codegen.offline.smoother;

import sigmaforge.codegen.algebra.Packing;
import sigmaforge.codegen.algebra.Scatter;
import sigmaforge.codegen.algebra.Triangle;
import sigmaforge.codegen.algorithm.filter.GaussianContext;
import sigmaforge.codegen.algorithm.filter.Modifier;
import sigmaforge.codegen.algorithm.function.Manifold;
import sigmaforge.codegen.program.Region;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Sensor;

/** Keeps the factor of the noise that a gate's last recovery added, so that an iterated smoother can add it too. */
record RecoveryNoise() implements Modifier.Listener {
    static boolean arisesIn(Model model) {
        return model.sensors().stream()
                .anyMatch(sensor -> sensor.gate().filter(Sensor.Gate::recovers).isPresent());
    }

    @Override
    public int memorySize(Model model) {
        return Triangle.index(new Manifold(model.stateVariables()).errorSize(), 0);
    }

    @Override
    public void recovered(GaussianContext context, Scatter noise) {
        Region memory = context.filter().memoryOf(this);
        new Packing(context.tape(), memory.array(), memory.start())
                .writeLower(noise.columns().triangularised().factor());
    }
}
