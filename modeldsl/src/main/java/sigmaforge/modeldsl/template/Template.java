package sigmaforge.modeldsl.template;

import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import sigmaforge.modeldsl.syntax.TextFile;

/** A short, commented model with a scenario. Its text is the resource of its name. */
public enum Template {
    TRACKER,
    VEHICLE,
    PENDULUM,
    ATTITUDE;

    private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{Nd}][\\p{L}\\p{M}\\p{Nd}]*");

    /** Leaves room, in a file's name of 255 bytes, for what the generator and the image add to a model's name. */
    private static final int LONGEST_NAME = 50;

    /** The model, named after the file that it is for: {@code mars-rover} holds the model {@code MarsRover}. */
    public String text(String fileStem) {
        return TextFile.resource(Template.class, this + ".ssm").replace("MyModel", modelName(fileStem));
    }

    private static String modelName(String fileStem) {
        String name = WORD.matcher(Normalizer.normalize(fileStem, Normalizer.Form.NFC))
                .results()
                .map(word -> capitalised(word.group()))
                .collect(Collectors.joining());
        String legal = name.isEmpty() || Character.isDigit(name.codePointAt(0)) ? "Model" + name : name;
        return legal.codePoints()
                .limit(LONGEST_NAME)
                .mapToObj(Character::toString)
                .collect(Collectors.joining());
    }

    private static String capitalised(String word) {
        return Character.toString(Character.toTitleCase(word.codePointAt(0)))
                + word.substring(word.offsetByCodePoints(0, 1));
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
