package sigmaforge.workbench.compare;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import sigmaforge.modeldsl.diagnostics.BadInputException;

/** One of several equal parts of a campaign, counted from 1. */
public record Shard(int number, int count) {
    public static final Shard WHOLE = new Shard(1, 1);

    /** From text such as {@code 3/16}. */
    public static Shard parse(String text) {
        Matcher parts = Pattern.compile("(\\d{1,6})/(\\d{1,6})").matcher(text);
        if (parts.matches()) {
            Shard shard = new Shard(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)));
            if (shard.number >= 1 && shard.number <= shard.count) {
                return shard;
            }
        }
        throw new BadInputException(
                "--shard " + text + ": write it as 3/16, with the first number from 1 to the second");
    }

    /** How many of the campaign's runs are this shard's. */
    public long size(long runs) {
        return end(runs) - first(runs);
    }

    long first(long runs) {
        return runs * (number - 1) / count;
    }

    long end(long runs) {
        return runs * number / count;
    }
}
