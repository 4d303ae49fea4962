package sigmaforge.workbench.log.csv;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;

/** Decodes UTF-8, and takes a byte that is not UTF-8 as Windows-1252, which includes the letters of Latin-1. */
public final class TextDecoder extends CharsetDecoder {
    private static final Charset WESTERN = Charset.forName("windows-1252");

    private final CharsetDecoder utf8 = StandardCharsets.UTF_8.newDecoder();

    private TextDecoder() {
        super(StandardCharsets.UTF_8, 1, 1);
    }

    /** The stream's text, in the encoding that its first bytes show. */
    public static Reader open(BufferedInputStream in) throws IOException {
        in.mark(4);
        String start = HexFormat.of().formatHex(in.readNBytes(4));
        in.reset();
        if (start.startsWith("efbbbf")) {
            in.skipNBytes(3);
        } else if (start.equals("fffe0000") || start.equals("0000feff")) {
            return new InputStreamReader(in, Charset.forName("UTF-32"));
        } else if (start.startsWith("fffe") || start.startsWith("feff") || start.matches("00..00..")) {
            return new InputStreamReader(in, StandardCharsets.UTF_16);
        } else if (start.matches("..00..00")) {
            return new InputStreamReader(in, StandardCharsets.UTF_16LE);
        }
        return new InputStreamReader(in, new TextDecoder().onMalformedInput(CodingErrorAction.REPLACE));
    }

    @Override
    protected CoderResult decodeLoop(ByteBuffer in, CharBuffer out) {
        CoderResult result = utf8.decode(in, out, false);
        while (result.isError()) {
            if (!out.hasRemaining()) {
                return CoderResult.OVERFLOW;
            }
            out.put(new String(new byte[] {in.get()}, WESTERN));
            result = utf8.decode(in, out, false);
        }
        return result;
    }
}
