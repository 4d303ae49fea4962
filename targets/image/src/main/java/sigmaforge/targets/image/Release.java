package sigmaforge.targets.image;

import sigmaforge.modeldsl.syntax.TextFile;

/** Which release of Sigmaforge this is. */
public final class Release {
    private Release() {}

    /** As the build gave it, such as {@code 0.1.0}. */
    public static String version() {
        return TextFile.resource(Release.class, "release.txt").strip();
    }
}
