package sigmaforge.targets.image.platform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sigmaforge.targets.image.platform.Target.LINUX_AARCH64;
import static sigmaforge.targets.image.platform.Target.LINUX_ARMHF;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sigmaforge.modeldsl.diagnostics.BadInputException;

class TargetStoreTest {
    private static final String JMODS_25 =
            "/v3/assets/latest/25/hotspot?architecture=aarch64&image_type=jmods&os=linux&vendor=eclipse";
    private static final String JDK_17 =
            "/v3/assets/latest/17/hotspot?architecture=arm&image_type=jdk&os=linux&vendor=eclipse";

    private final Map<String, byte[]> pages = new ConcurrentHashMap<>();
    private Path folder;
    private TargetStore store;
    private HttpServer mock;
    private String api;

    @BeforeEach
    void startAMockOfAdoptium(@TempDir Path temporary) throws IOException {
        folder = temporary;
        store = new TargetStore(folder.resolve("my cache"));
        mock = HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);
        api = "http://127.0.0.1:" + mock.getAddress().getPort();
        mock.createContext("/", exchange -> {
            String asked = exchange.getRequestURI().toString();
            if (asked.startsWith("/moved/")) {
                exchange.getResponseHeaders().add("Location", api + asked.substring("/moved".length()));
                exchange.sendResponseHeaders(302, -1);
            } else {
                exchange.sendResponseHeaders(pages.containsKey(asked) ? 200 : 404, 0);
                exchange.getResponseBody().write(pages.getOrDefault(asked, new byte[0]));
            }
            exchange.close();
        });
        mock.start();
    }

    @AfterEach
    void stopIt() {
        mock.stop(0);
    }

    @Test
    void keepsTheOtherModulesForApplications() throws IOException {
        Map<String, byte[]> files = Map.of(
                "jmods/java.base.jmod", Fakes.jmod(Fakes.AARCH64, 21),
                "jmods/java.logging.jmod", new byte[1],
                "jmods/README", new byte[1]);
        Path zip = Files.write(folder.resolve("a.zip"), Fakes.zip(files));
        assertThat(store.add(LINUX_AARCH64, new LocalSource(zip), 21)
                        .jmods()
                        .toFile()
                        .list())
                .containsExactlyInAnyOrder("java.base.jmod", "java.logging.jmod");
    }

    @Test
    void addsFromAFolderOrAnArchiveAndReadsTheVersionFromTheModule() throws IOException {
        byte[] module = Fakes.jmod(Fakes.AARCH64, 21);
        Path jmods = Files.createDirectories(folder.resolve("jdk/jmods"));
        Files.write(jmods.resolve("java.base.jmod"), module);
        Path tar = Files.write(folder.resolve("a.tgz"), Fakes.tarGz("jdk-21/jmods/java.base.jmod", module));
        Path zip = Files.write(folder.resolve("a.zip"), Fakes.zip(Map.of("java.base.jmod", module)));
        for (Path from : List.of(jmods, jmods.getParent(), tar, zip)) {
            store.add(LINUX_AARCH64, new LocalSource(from), 25);
            assertThat(store.added(LINUX_AARCH64)).singleElement().satisfies(added -> {
                assertThat(added.java()).isEqualTo(21);
                assertThat(added.origin()).isEqualTo(from.toString());
                assertThat(added.jmods().resolve("java.base.jmod")).hasBinaryContent(module);
            });
        }
    }

    @Test
    void refusesModulesThatAreNotTheTargetsAndKeepsWhatItHad() throws IOException {
        store.add(LINUX_ARMHF, local(Fakes.jmod(Fakes.ARM, 17)), 17);
        assertRefused(LINUX_ARMHF, local(Fakes.jmod(Fakes.X86_64, 17)), "are for linux-x64, not for linux-armhf");
        assertRefused(LINUX_ARMHF, local(Fakes.jmod(Fakes.ARM, 25)), "no JVM with a JIT after Java 17");
        assertRefused(LINUX_ARMHF, local(Fakes.jmod(Fakes.ARM, 11)), "Java 17 or later");
        assertRefused(LINUX_ARMHF, local(new byte[100]), "is damaged");
        assertRefused(LINUX_ARMHF, new LocalSource(folder.resolve("debain")), "there is no");
        assertRefused(LINUX_ARMHF, new LocalSource(Files.createDirectory(folder.resolve("empty"))), "holds no");
        assertThat(store.added(LINUX_ARMHF).get(0).jmods().resolve("java.base.jmod"))
                .exists();
        assertThat(store.folder().resolve("linux-armhf").toFile().list()).containsExactly("17");
    }

    @Test
    void asksAdoptiumForJmodsFrom24OnAndForTheJdkBefore() throws Exception {
        offer(JMODS_25, Fakes.tarGz("jdk-25+36-jmods/java.base.jmod", Fakes.jmod(Fakes.AARCH64, 25)));
        assertThat(store.add(LINUX_AARCH64, new AdoptiumSource(api), 25).java()).isEqualTo(25);
        offer(JDK_17, Fakes.tarGz("jdk-17.0.9+9/jmods/java.base.jmod", Fakes.jmod(Fakes.ARM, 17)));
        assertThat(store.add(LINUX_ARMHF, new AdoptiumSource(api + "/"), 17).origin())
                .isEqualTo("adoptium");
    }

    @Test
    void refusesADownloadThatIsNotTheListedOne() throws Exception {
        offer(JDK_17, Fakes.tarGz("listed/java.base.jmod", Fakes.jmod(Fakes.ARM, 17)));
        pages.put("/archive", Fakes.tarGz("other/java.base.jmod", Fakes.jmod(Fakes.ARM, 17)));
        assertRefused(LINUX_ARMHF, new AdoptiumSource(api), "its SHA-256 checksum is");
        assertThat(store.added(LINUX_ARMHF)).isEmpty();
    }

    @Test
    void saysWhatWasWrongWithAdoptiumsAnswer() {
        assertRefused(LINUX_ARMHF, new AdoptiumSource(api), "HTTP status 404");
        pages.put(JDK_17, "[]".getBytes(StandardCharsets.UTF_8));
        assertRefused(LINUX_ARMHF, new AdoptiumSource(api), "lists no archive");
        pages.put(JDK_17, "<html>".getBytes(StandardCharsets.UTF_8));
        assertRefused(LINUX_ARMHF, new AdoptiumSource(api), "is not JSON");
    }

    private void offer(String query, byte[] archive) throws NoSuchAlgorithmException {
        String checksum =
                HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(archive));
        String assets = "[{\"binary\": {\"package\": {\"checksum\": \"%s\", \"link\": \"%s/moved/archive\"}}}]";
        pages.put(query, assets.formatted(checksum, api).getBytes(StandardCharsets.UTF_8));
        pages.put("/archive", archive);
    }

    private ModuleSource local(byte[] module) throws IOException {
        return new LocalSource(Files.write(folder.resolve("java.base.jmod"), module));
    }

    private void assertRefused(Target target, ModuleSource source, String message) {
        assertThatThrownBy(() -> store.add(target, source, 17))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }
}
