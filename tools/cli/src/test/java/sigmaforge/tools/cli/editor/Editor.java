package sigmaforge.tools.cli.editor;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** A client of the protocol that uses no library for it, and takes nothing from the server but well-framed messages. */
final class Editor {
    private static final ObjectMapper JSON = new ObjectMapper();

    private final InputStream fromServer;
    private final OutputStream toServer;
    private final List<JsonNode> unread = new ArrayList<>();
    private int requests;

    Editor(InputStream fromServer, OutputStream toServer) {
        this.fromServer = fromServer;
        this.toServer = toServer;
    }

    void tell(String method, Map<String, ?> parameters) throws IOException {
        send(Map.of("method", method), parameters);
    }

    /** The whole response. */
    JsonNode ask(String method, Map<String, ?> parameters) throws IOException {
        int id = ++requests;
        send(Map.of("id", id, "method", method), parameters);
        return await(message -> message.path("id").asInt() == id);
    }

    /** The first message that passes the test, of those that have come or will. */
    JsonNode await(Predicate<JsonNode> wanted) throws IOException {
        for (int i = 0; ; i++) {
            if (i == unread.size()) {
                unread.add(receive());
            }
            if (wanted.test(unread.get(i))) {
                return unread.remove(i);
            }
        }
    }

    /** Reads to the end of the server's output. */
    void drain() throws IOException {
        for (int first = fromServer.read(); first >= 0; first = fromServer.read()) {
            receive(Character.toString(first));
        }
    }

    private void send(Map<String, ?> head, Map<String, ?> parameters) throws IOException {
        Map<String, Object> message = new HashMap<>(head);
        message.put("jsonrpc", "2.0");
        if (!parameters.isEmpty()) {
            message.put("params", parameters);
        }
        byte[] body = JSON.writeValueAsBytes(message);
        toServer.write(("Content-Length: " + body.length + "\r\n\r\n").getBytes(US_ASCII));
        toServer.write(body);
        toServer.flush();
    }

    private JsonNode receive() throws IOException {
        return receive("");
    }

    private JsonNode receive(String start) throws IOException {
        StringBuilder header = new StringBuilder(start);
        while (!header.toString().endsWith("\r\n\r\n")) {
            int next = fromServer.read();
            assertThat(next).as("the byte after '%s'", header).isNotNegative();
            header.append((char) next);
        }
        assertThat(header).matches("Content-Length: \\d+\r\n\r\n");
        return JSON.readTree(
                fromServer.readNBytes(Integer.parseInt(header.toString().replaceAll("\\D", ""))));
    }
}
