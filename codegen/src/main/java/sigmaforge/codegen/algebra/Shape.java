package sigmaforge.codegen.algebra;

/** Where a matrix may have entries other than zero. */
enum Shape {
    FULL,
    LOWER,
    UPPER;

    boolean holds(int row, int column) {
        return column >= start(row) && column < end(row, Integer.MAX_VALUE);
    }

    /** The first column of a row that is in the shape. */
    int start(int row) {
        return this == UPPER ? row : 0;
    }

    /** The column after the last. */
    int end(int row, int columns) {
        return this == LOWER ? Math.min(row + 1, columns) : columns;
    }

    Shape transposed() {
        return this == FULL ? FULL : this == LOWER ? UPPER : LOWER;
    }

    /** As the runtime's kernels take it. */
    int side() {
        return this == FULL ? 0 : this == LOWER ? -1 : 1;
    }
}
