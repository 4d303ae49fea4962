package sigmaforge.targets.image.platform;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.targets.host.files.Sha256;

/**
 * Eclipse Temurin's archives, through version 3 of Adoptium's API.
 *
 * @param api the address that {@code /v3} follows
 */
record AdoptiumSource(String api) implements ModuleSource {
    public static final String PUBLIC_API = "https://api.adoptium.net";

    /** From this version on, the jmods are an archive of their own (JEP 493). */
    private static final int JMODS_APART = 24;

    private static final int TIMEOUT_MILLISECONDS = 30_000;

    @Override
    public String name() {
        return "adoptium";
    }

    @Override
    public Path fetch(Target target, int java, Path work, Path sysroot) throws IOException {
        String query = api.replaceAll("/+$", "") + "/v3/assets/latest/" + java + "/hotspot?architecture="
                + target.adoptiumName + "&image_type=" + (java >= JMODS_APART ? "jmods" : "jdk")
                + "&os=linux&vendor=eclipse";
        JsonNode archive;
        try {
            archive = new ObjectMapper()
                    .readTree(download(query, work.resolve("assets")).toFile())
                    .at("/0/binary/package");
        } catch (JsonProcessingException e) {
            throw new BadInputException("the answer from " + query + " is not JSON");
        }
        String link = archive.path("link").asText();
        String expected = archive.path("checksum").asText();
        if (link.isEmpty() || expected.isEmpty()) {
            throw new BadInputException("Adoptium lists no archive with a checksum of Java " + java + " for " + target);
        }
        Path file = download(link, work.resolve("archive"));
        String actual = Sha256.of(file);
        if (!actual.equalsIgnoreCase(expected)) {
            throw new BadInputException("the download of " + link + " is damaged: its SHA-256 checksum is " + actual
                    + ", and Adoptium lists " + expected);
        }
        return LocalSource.unpack(file, link, work);
    }

    private static Path download(String address, Path file) {
        try {
            if (!(URI.create(address).toURL().openConnection() instanceof HttpURLConnection http)) {
                throw new IOException("it is not an HTTP address");
            }
            http.setConnectTimeout(TIMEOUT_MILLISECONDS);
            http.setReadTimeout(TIMEOUT_MILLISECONDS);
            http.setRequestProperty("Accept", "application/json, */*");
            if (http.getResponseCode() != HttpURLConnection.HTTP_OK) {
                throw new IOException("HTTP status " + http.getResponseCode());
            }
            try (InputStream body = http.getInputStream()) {
                Files.copy(body, file);
                return file;
            }
        } catch (IOException | IllegalArgumentException e) {
            String cause = e instanceof UnknownHostException ? "its host is unknown" : e.getMessage();
            throw new BadInputException("cannot download " + address + ": " + cause);
        }
    }
}
