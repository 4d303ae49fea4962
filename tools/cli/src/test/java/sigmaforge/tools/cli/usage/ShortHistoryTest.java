package sigmaforge.tools.cli.usage;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A late reading that the filter's history does not reach counts nowhere, and {@code check} foresees it. */
class ShortHistoryTest extends CommandFixture {
    private static final String CART = """
            model Cart
            param fix_sd = 2 in 0.01 .. 20
            param wheel_sd = %s in 0.001 .. 20
            state x = 0 sd 1
            step { next x = x   psd 0.2 }
            sensor wheel {
              w = x   sd wheel_sd
              %s
            }
            sensor beacon {
              fix = x   sd fix_sd
              late up to 0.9 [s] %s
            }
            filter kf
            scenario run {
              duration %s
              every %s
              set fix_sd = 0.2
              set wheel_sd = 1
              sample beacon every 1 [s]
              %s
            }
            """;

    private static String cart(String history, String faults) {
        return CART.formatted(1, "", history, 30, 0.1, faults);
    }

    /** Fixes come 0.2 s late, which the history reaches, and from 15 s on 0.6 s late, which it does not. */
    @Test
    void tuningAndSmoothingUseTheReadingsThatAReplayAccepts() throws IOException {
        Path model = model(cart("history 6", "delay beacon by 0.2 [s]\n delay beacon by 0.4 [s] from 14.5 [s]"));
        String all = run("simulate", model).out();
        List<String> statuses = run("replay", model, log(all)).cells("beacon.status");
        assertThat(statuses).filteredOn("OK"::equals).hasSize(14);
        assertThat(statuses).filteredOn("TOO_LATE"::equals).hasSize(15);
        List<String> lines = all.lines().toList();
        StringBuilder accepted = new StringBuilder(lines.get(0) + "\n");
        for (int row = 0; row < statuses.size(); row++) {
            accepted.append(statuses.get(row).equals("TOO_LATE") ? "" : lines.get(row + 1) + "\n");
        }

        for (String method : List.of("ml", "iterated")) {
            Outcome tuned = run("tune", model, log(all), "--method", method);
            assertThat(tuned.err()).contains("15 late readings did not count");
            assertThat(tuned.out())
                    .isEqualTo(run("tune", model, log(accepted.toString()), "--method", method)
                            .out());
        }
        assertThat(run("smooth", model, log(all)).out().lines())
                .containsAll(run("smooth", model, log(accepted.toString()))
                        .out()
                        .lines()
                        .toList());
    }

    @Test
    void theParamOfASensorThatIsAlwaysTooLateIsNotIdentified() throws IOException {
        Path model = model(cart("history 6", "delay beacon by 0.6 [s]"));
        Path log = log(run("simulate", model).out());
        Outcome tuned = run("tune", model, log);
        assertThat(tuned.err()).contains("'fix_sd' is not identified");
        assertThat(tuned.figure("RMSE x")).isEqualTo(run("replay", model, log).figure("RMSE x"));
    }

    /** At first the gate rejects nearly all of the wheel's readings. Once they are accepted, they fill the history. */
    @Test
    void tuningWarnsIfItsResultChangesWhatTheHistoryReaches() throws IOException {
        Path model = model(CART.formatted(0.001, "gate 0.5", "history 11", 30, 0.1, "delay beacon by 0.8 [s]"));
        assertThat(run("tune", model, log(run("simulate", model).out())).err())
                .contains("the tuned params change whether the filter's history reaches");
    }

    /** Each tick is a prediction and a reading of the wheel. */
    @ParameterizedTest
    @CsvSource({
        "delay beacon by 0.3 [s], 6",
        "delay beacon by 0.25 [s], 6",
        "delay beacon by 0.1 [s]; delay beacon by 0.3 [s] from 10 [s], 9",
    })
    void checkAdvisesAHistoryThatSuffices(String faults, int advised) throws IOException {
        String lines = faults.replace(';', '\n');
        Path tooShort = model(cart("history 5", lines));
        assertThat(run("check", tooShort).err())
                .contains("history of 5 is too short", "'beacon'", "history " + advised);
        assertThat(run("replay", tooShort, log(run("simulate", tooShort).out())).err())
                .contains("TOO_LATE (");

        Path enough = model(cart("history " + advised, lines));
        assertThat(run("replay", enough, log(run("simulate", enough).out())).err())
                .doesNotContain("TOO_LATE", "warning");
    }

    /** The default has room for 900 events and a few, and 0.5 s at 1 kHz is 500 predictions and 500 readings. */
    @Test
    void checkWarnsOfADefaultHistoryToo() throws IOException {
        Path model = model(CART.formatted(1, "", "", 2, 0.001, "delay beacon by 0.5 [s]"));
        assertThat(run("check", model).err()).contains("history of 903 is too short", "history 1000");
    }

    @Test
    void aReadingPastItsOwnLimitIsNotBlamedOnTheHistory() throws IOException {
        assertThat(run("check", model(cart("history 5", "delay beacon by 2 [s]")))
                        .err())
                .isEmpty();
    }

    @Test
    void aWildStampDoesNotDisplaceTheLateReadingsAfterIt() throws IOException {
        Path model = model(cart("", "").replace("step {", "step every 0.1 [s] {"));
        String rest = "2,2,\n3,1,\n4,4,\n3.5,,3\n5,2,\n";
        Outcome wild = run("smooth", model, log("t,w,fix\n0,1,\n9000000,,\n" + rest));
        assertThat(wild.err()).contains("STEP_TOO_LONG");
        assertThat(wild.out().lines())
                .containsAll(run("smooth", model, log("t,w,fix\n0,1,\n" + rest))
                        .out()
                        .lines()
                        .toList());
    }
}
