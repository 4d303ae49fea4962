package sigmaforge.workbench.log;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.targets.host.files.FileFaults;
import sigmaforge.workbench.log.csv.DecimalMark;
import sigmaforge.workbench.log.csv.TextDecoder;
import sigmaforge.workbench.log.table.Cells;
import sigmaforge.workbench.log.table.TimeColumn;

/** How to read logs, from options and mapping files. Where two settings clash, the later one holds. */
public final class Mapping {
    private static final String VERSION = "1";

    /** A setting's text, and how a message names it. */
    record Setting(String text, String place) {
        BadInputException fault(String cause) {
            return new BadInputException(place + ": " + cause);
        }
    }

    private final List<TimeColumn> times = new ArrayList<>();
    private final List<Setting> maps = new ArrayList<>();
    private final List<Setting> onChange = new ArrayList<>();
    private Optional<Setting> start = Optional.empty();
    private Optional<DecimalMark> decimal = Optional.empty();

    /** Adds an option of the command line, named without its dashes. */
    public Mapping option(String name, String value) {
        add(name, new Setting(value, "--" + name + " " + value));
        return this;
    }

    /** Adds a file that has an option on each line, such as {@code map speed = v:km/h}. */
    public Mapping file(Path file) {
        try (BufferedReader lines =
                new BufferedReader(TextDecoder.open(new BufferedInputStream(LogFiles.bytes(file))))) {
            int number = 0;
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                number++;
                String[] words = line.replaceFirst("(^|\\s)#.*", "").strip().split("\\s+", 2);
                if (!words[0].isEmpty()) {
                    add(
                            words[0].replaceFirst("^--", ""),
                            new Setting(words.length > 1 ? words[1] : "", file + ":" + number));
                }
            }
        } catch (IOException e) {
            throw FileFaults.cannotRead(file, e);
        }
        return this;
    }

    private void add(String name, Setting setting) {
        switch (name) {
            case "time" -> times.add(0, TimeColumn.parse(setting.text(), setting.place()));
            case "map" -> maps.add(setting);
            case "on-change" -> onChange.add(setting);
            case "start" -> start = Optional.of(setting);
            case "decimal" -> {
                if (!setting.text().matches("point|comma")) {
                    throw setting.fault("the decimal mark is 'point' or 'comma'");
                }
                decimal = Optional.of(DecimalMark.valueOf(setting.text().toUpperCase(Locale.ROOT)));
            }
            case "version" -> {
                if (!setting.text().equals(VERSION)) {
                    throw setting.fault("this release reads mapping files of version " + VERSION);
                }
            }
            default ->
                throw setting.fault(
                        Cells.quoted(name) + " is not one of version, time, start, map, on-change and decimal");
        }
    }

    /** A table's time is the first of these that it has. */
    List<TimeColumn> times() {
        return times;
    }

    List<Setting> maps() {
        return maps;
    }

    List<Setting> onChange() {
        return onChange;
    }

    Optional<Setting> start() {
        return start;
    }

    Optional<DecimalMark> decimal() {
        return decimal;
    }
}
