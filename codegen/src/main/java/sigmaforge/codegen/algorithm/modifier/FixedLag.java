package sigmaforge.codegen.algorithm.modifier;

/** Keeps what it takes to smooth the estimate of so many predictions ago. The filter's own estimate stays as it is. */
public record FixedLag(int steps) implements Modifier {}
