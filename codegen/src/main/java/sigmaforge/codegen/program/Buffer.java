package sigmaforge.codegen.program;

/** A place that generated code reads or writes. */
public sealed interface Buffer {

    /** An array that outlives the routine: one in the runtime's {@link Memory}, or an argument. */
    record Named(String name) implements Buffer {}

    /** An array of the generated class, of at least this size, in which one routine leaves values for another. */
    record Shared(String name, int size) implements Buffer {}

    /** A scalar field of the runtime. */
    record Scalar(String name) implements Buffer {}

    /**
     * An array that a routine fills once and then reads. Routines never overlap, so equal ones are one array.
     *
     * @param template the entries known at generation time, and NaN for those that are computed
     * @param ordinal tells apart a routine's arrays of the same template
     */
    record Work(ConstantTable template, int ordinal) implements Buffer {}

    /** An array that is never written. */
    record Constant(ConstantTable values) implements Buffer {}

    default Slot at(int index) {
        return new Slot(this, index, 0);
    }

    default Region from(int start) {
        return new Region(this, start);
    }

    /** Whether what is written here matters after the routine. */
    default boolean persists() {
        return this instanceof Named || this instanceof Scalar || this instanceof Shared;
    }
}
