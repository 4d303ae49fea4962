package sigmaforge.codegen.program;

/**
 * One number in a buffer.
 *
 * @param stride inside a {@link Statement.Loop}, how far the index moves with each iteration; otherwise 0
 */
public record Slot(Buffer buffer, int index, int stride) {}
