package sigmaforge.codegen.algorithm.modifier;

/** A simpler way to turn each substep of a flow into a step (Särkkä and Svensson 2023, sections 4.3 to 4.6). */
public record Discretisation(Mean mean, Noise noise) implements Modifier {
    /** How the state moves without noise. */
    public enum Mean {
        /** x + f(x) h, as in the Euler-Maruyama method. */
        EULER,
        /** Along the solution of dx/dt = f(x), by one Runge-Kutta step. */
        RUNGE_KUTTA,
        /** Exactly as the drift does that is linearised at the start. */
        LINEARISED
    }

    /** What covariance the noise adds. */
    public enum Noise {
        /** Its density times h. */
        PLAIN,
        /** What it would add to a linear flow with the drift's gradient at the start. */
        GRADIENT
    }
}
