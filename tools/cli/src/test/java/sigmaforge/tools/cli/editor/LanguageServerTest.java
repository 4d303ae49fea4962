package sigmaforge.tools.cli.editor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import sigmaforge.testing.Jvm;
import sigmaforge.tools.cli.Main;

/** One server, in a process of its own, serves all these tests over its standard streams. */
@Timeout(value = 2, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LanguageServerTest {
    /** 𝜃 takes two UTF-16 units. */
    private static final String CART = """
            model Cart
            param gain [cm] = 3            # set by *hand*
            # Along the rail.
            state x [m] = 0 sd 1
            state 𝜃 : angle = 0 sd 1
            state m : vector(2) [m/s] = 0 sd 1
            # Twice as much.
            fn twice(a) = 2 * a
            step {
              let moved = m * dt
              next 𝜃 = 𝜃 + 0.1 [rad/s] * dt
              next x = x + moved[0] + twice(1 [m])
              next m = m
            }
            sensor eye {                   # on the mast
              input mast [m]
              let moved = x > 0
              seen [m] = if(moved, x, mast) * cos(𝜃) + m[1] * 1 [s]   sd gain
            }
            filter ekf
            scenario run {
              duration 1 [s]
              every 0.1 [s]
              input mast = 2
              bias eye.seen by 1
              lost when abs(error(x)) > 1
            }
            """;

    @TempDir
    static Path folder;

    private static Process server;
    private static Editor editor;
    private static int documents;

    private final String uri = "file:///a%20folder/model" + ++documents + ".ssm";
    private String text = "";
    private int version;

    @BeforeAll
    static void start() throws IOException {
        server = new ProcessBuilder(
                        Jvm.running().home().resolve("bin/java").toString(),
                        "-XX:+UseSerialGC",
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Main.class.getName(),
                        "lsp",
                        "--stdio")
                .redirectError(folder.resolve("err").toFile())
                .start();
        editor = new Editor(server.getInputStream(), server.getOutputStream());
        JsonNode offers = editor.ask("initialize", Map.of("capabilities", Map.of()));
        assertThat(offers.at("/result/capabilities/hoverProvider").asBoolean()).isTrue();
        editor.tell("initialized", Map.of());
        editor.tell("$/setTrace", Map.of("value", "off"));
        editor.tell("workspace/didChangeConfiguration", Map.of("settings", Map.of()));
    }

    /** Its input stays open, so only the message can end it. */
    @AfterAll
    static void shutsDownCleanly() throws IOException, InterruptedException {
        try {
            assertThat(editor.ask("shutdown", Map.of()).get("result").isNull()).isTrue();
            editor.tell("exit", Map.of());
            assertThat(server.waitFor(1, TimeUnit.MINUTES)).isTrue();
            editor.drain();
            assertThat(server.exitValue()).isZero();
            assertThat(Files.readString(folder.resolve("err"))).doesNotContain("Exception", "WARNING", "SEVERE");
        } finally {
            server.destroyForcibly();
        }
    }

    @Test
    void errorsComeAndGoAsTheTextChanges() throws IOException {
        type(CART);
        assertThat(diagnostics(0)).isEmpty();
        type(CART.replace("x + moved", "x + movd"));
        assertThat(diagnostics(1)).containsExactly("1 11:15-11:19 unknown name 'movd'\nhelp: did you mean 'moved'?");
        type(CART);
        assertThat(diagnostics(0)).isEmpty();
    }

    @Test
    void closingAFileTakesBackItsErrors() throws IOException {
        type("");
        assertThat(diagnostics(1).get(0)).startsWith("1 0:0-0:0 the file has no model line");
        editor.tell("textDocument/didClose", Map.of("textDocument", Map.of("uri", uri)));
        assertThat(editor.await(this::isAboutThisFile).at("/params/diagnostics"))
                .isEmpty();
        assertThat(at("hover", 0, 0).isNull()).isTrue();
    }

    @Test
    void rangesCountUtf16UnderAnyLineEnds() throws IOException {
        for (String end : List.of("\n", "\r\n", "\r")) {
            type(CART.replace("= 𝜃 + 0.1", "= 𝜃 + 𝜃𝜃 + 0.1").replace("\n", end));
            assertThat(diagnostics(1).get(0)).startsWith("1 10:17-10:21 unknown name '𝜃𝜃'");
            assertThat(range(at("hover", 10, 13).get("range"))).isEqualTo("10:12-10:14");
        }
        type("\uFEFFmodel Empty");
        assertThat(diagnostics(1).get(0)).startsWith("1 0:7-0:12 the model has no state");
    }

    @Test
    void findsWhatCheckFinds() throws IOException {
        String warned = CART + "const spare = 1\n";
        for (String model : List.of(
                warned,
                warned.replace("ekf", "kf"),
                warned.replace("ekf", "ukf(alfa=1)"),
                warned.replace("ekf", "ekf + sqr"),
                warned.replace("x [m] = 0", "x [m] = 0 in 0 .."),
                CART.replace("sd gain", "sd (gain").replace("[cm]", "[cn]"))) {
            Path file = Files.writeString(folder.resolve("cart.ssm"), model);
            ByteArrayOutputStream err = new ByteArrayOutputStream();
            Main.run(InputStream.nullInputStream(), OutputStream.nullOutputStream(), err, "check", file.toString());
            List<String> expected = err.toString(UTF_8)
                    .lines()
                    .filter(line -> line.startsWith(file + ":"))
                    .map(line -> line.substring(file.toString().length()).replaceFirst(":(\\d+):\\d+:", "$1"))
                    .toList();
            type(model);
            assertThat(expected).isNotEmpty();
            assertThat(diagnostics(expected.size()))
                    .map(found -> found.split("[ \n]", 3))
                    .map(parts -> (Integer.parseInt(parts[1].split(":")[0]) + 1)
                            + (parts[0].equals("1") ? " error: " : " warning: ")
                            + parts[2].lines().findFirst().orElseThrow())
                    .isEqualTo(expected);
        }
    }

    @Test
    void aTextPastTheLimitsIsAnErrorAndNoMore() throws IOException {
        type("#".repeat(4_000_001));
        assertThat(diagnostics(1).get(0)).startsWith("1 0:0-0:0 the model is beyond the limit");
        assertThat(at("hover", 7, 7).isNull()).isTrue();
    }

    @Test
    void hoverGivesTypeUnitAndCommentWhateverElseIsWrong() throws IOException {
        for (String model : List.of(CART, CART.replace("next m = m", "next m = (") + "state q = nonsense sd\n")) {
            type(model);
            assertThat(hover("sd |gain")).isEqualTo("param gain : scalar [cm]\n\nset by *hand*");
            for (String place : List.of("state |x", "next |x", "= x| + moved", "error(|x)")) {
                assertThat(hover(place)).isEqualTo("state x : scalar [m]\n\nAlong the rail.");
            }
            assertThat(hover("cos(|𝜃)")).isEqualTo("state 𝜃 : angle");
            assertThat(hover("+ mo|ved[0]")).isEqualTo("let moved : vector(2) [m]");
            assertThat(hover("if(|moved")).isEqualTo("let moved : condition");
            assertThat(hover("+ |twice")).isEqualTo("fn twice(a)\n\nTwice as much.");
            assertThat(hover("2 * |a")).isEqualTo("argument a");
            assertThat(hover("m * |dt")).startsWith("built-in dt : scalar [s]");
            assertThat(hover("bias |eye")).isEqualTo("sensor eye\n\non the mast");
            assertThat(hover("eye.s|een")).isEqualTo("channel seen : scalar [m]");
            assertThat(hover("input |mast = 2")).isEqualTo("input mast : scalar [m]");
            assertThat(hover("+ |m[1]")).isEqualTo("state m : vector(2) [m/s]");
            assertThat(hover("twice(1 [|m])"))
                    .as("a unit, though a state has its name")
                    .isEmpty();
            assertThat(hover("|model")).isEmpty();
        }
    }

    @Test
    void definitionsFollowTheBlocks() throws IOException {
        type(CART);
        assertThat(range(at("definition", "+ |moved[0]").at("/0/range"))).isEqualTo("9:6-9:11");
        assertThat(range(at("definition", "if(|moved").at("/0/range"))).isEqualTo("16:6-16:11");
        assertThat(at("definition", "sd |gain").at("/0/uri").asText()).isEqualTo(uri);
        assertThat(at("definition", "m * |dt")).isEmpty();
    }

    @Test
    void completionOffersWhatMayStandThere() throws IOException {
        type(CART.replace("next m = m", "next m = (1 +").replace("ekf", "ekf + s"));
        assertThat(offers("(1 +|"))
                .contains("x", "gain", "moved", "twice", "hypot", "dt")
                .doesNotContain("mast", "seen", "a");
        assertThat(offers("sd g|ain")).contains("mast").doesNotHaveDuplicates();
        assertThat(offers("ne|xt x")).contains("next", "noise").doesNotContain("state");
        assertThat(offers("|filter")).contains("state").doesNotContain("gate");
        assertThat(offers("filter e|")).contains("ekf", "particle").doesNotContain("sqrt");
        assertThat(offers("ekf + s|")).contains("sqrt").doesNotContain("ekf");
        assertThat(offers("bias |")).containsExactly("eye");
        assertThat(offers("# set |")).isEmpty();
    }

    @Test
    void completionKnowsConditionsAndQualifiers() throws IOException {
        type(CART.replace("let moved = x > 0", "let moved = x > 0\n  when read(seen) > 0 and started(eye)")
                .replace("filter ekf", "input push [N] av\nparam mass = 2 in 0 .. k\nfilter ekf"));
        assertThat(offers("wh|en read")).contains("when");
        assertThat(offers("when r|ead")).contains("read", "started", "stale");
        assertThat(offers("read(|seen")).containsExactly("seen");
        assertThat(offers("started(|eye")).containsExactly("eye");
        assertThat(offers("[N] av|"))
                .contains("averaged", "accumulated", "stale after")
                .doesNotContain("known");
        assertThat(offers(".. k|")).contains("known");
        assertThat(offers("input p|ush")).doesNotContain("averaged");
    }

    @Test
    void anEditorThatGoesAwayEndsTheServer() {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        assertThat(Main.run(InputStream.nullInputStream(), out, out, "lsp")).isEqualTo(1);
        assertThat(out.size()).isZero();
    }

    private void type(String model) throws IOException {
        text = model;
        if (version++ == 0) {
            editor.tell(
                    "textDocument/didOpen",
                    Map.of("textDocument", Map.of("uri", uri, "languageId", "ssm", "version", version, "text", text)));
        } else {
            editor.tell(
                    "textDocument/didChange",
                    Map.of(
                            "textDocument", Map.of("uri", uri, "version", version),
                            "contentChanges", List.of(Map.of("text", text))));
        }
    }

    /** Severity, range and message of each. On a slow machine, the reader's findings come before the generator's. */
    private List<String> diagnostics(int atLeast) throws IOException {
        List<String> found = new ArrayList<>();
        editor.await(message -> isAboutThisFile(message)
                        && message.at("/params/version").asInt() == version
                        && message.at("/params/diagnostics").size() >= atLeast)
                .at("/params/diagnostics")
                .forEach(each -> found.add(each.get("severity") + " " + range(each.get("range")) + " "
                        + each.get("message").asText()));
        return found;
    }

    private boolean isAboutThisFile(JsonNode message) {
        return message.at("/params/uri").asText().equals(uri);
    }

    private String hover(String place) throws IOException {
        return at("hover", place).at("/contents/value").asText();
    }

    private List<String> offers(String place) throws IOException {
        return at("completion", place).findValuesAsText("label");
    }

    /** The place is a piece of the text, with a bar for the cursor. */
    private JsonNode at(String request, String place) throws IOException {
        assertThat(text).contains(place.replace("|", ""));
        String before = text.substring(0, text.indexOf(place.replace("|", "")) + place.indexOf('|'));
        return at(request, before.split("\n", -1).length - 1, before.length() - before.lastIndexOf('\n') - 1);
    }

    private JsonNode at(String request, int line, int character) throws IOException {
        JsonNode response = editor.ask(
                "textDocument/" + request,
                Map.of("textDocument", Map.of("uri", uri), "position", Map.of("line", line, "character", character)));
        assertThat(response.has("result")).as("%s", response).isTrue();
        return response.get("result");
    }

    private static String range(JsonNode range) {
        return range.at("/start/line") + ":" + range.at("/start/character") + "-" + range.at("/end/line") + ":"
                + range.at("/end/character");
    }
}
