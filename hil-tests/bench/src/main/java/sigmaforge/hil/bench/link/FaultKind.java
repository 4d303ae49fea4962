package sigmaforge.hil.bench.link;

import java.util.Locale;

/** What the bench can do wrong on purpose. All but a restart strike at random. */
enum FaultKind {
    /** A frame never arrives. */
    LOSE,
    /** One bit of a frame is flipped. */
    CORRUPT,
    /** A frame is cut short. */
    TRUNCATE,
    /** Random bytes go before a frame. */
    NOISE,
    /** A frame arrives twice. */
    DUPLICATE,
    /** A frame arrives after later ones. */
    DELAY,
    /** One channel of a reading is far from its value. */
    OUTLIER,
    /** A reading has no channels. */
    DROPOUT,
    /** The device is killed before a step, and resumes from its checkpoint. */
    RESTART;

    /** Whether it strikes frames, in both directions. */
    boolean strikesFrames() {
        return compareTo(OUTLIER) < 0;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
