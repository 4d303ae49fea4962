package sigmaforge.codegen.algorithm.modifier;

/** A change to the plain filter. A design has at most one of each kind. */
public interface Modifier {}
