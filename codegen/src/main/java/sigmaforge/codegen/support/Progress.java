package sigmaforge.codegen.support;

/** Reports the progress of work that may take a while, such as optimising a rule's points or comparing recipes. */
public interface Progress {
    Progress UNSEEN = (title, steps) -> new Task() {
        @Override
        public void step() {}

        @Override
        public void close() {}
    };

    /** Work under way. It may end before its last step. */
    interface Task extends AutoCloseable {
        void step();

        @Override
        void close();
    }

    Task start(String title, int steps);
}
