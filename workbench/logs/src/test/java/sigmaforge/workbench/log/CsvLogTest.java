package sigmaforge.workbench.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import sigmaforge.modeldsl.diagnostics.BadInputException;

class CsvLogTest extends LogFixture {
    private static final String CLEAN = "t,speed,größe\n0,1.5,2\n0.25,,-3.125\n";
    private static final List<String> ROWS = List.of("0 speed=1.5 größe=2.0", "250000000 größe=-3.125");

    @ParameterizedTest
    @ValueSource(
            strings = {
                CLEAN,
                "t,speed,größe\r\n0,1.5,2\r\n0.25,,-3.125",
                "t,speed,größe\r0,1.5,2\r0.25,NaN,-3.125\r",
                "sep=;\nt;speed;größe\n0;1,5;2\n0,25;;-3,125\n",
                "t;speed;größe;\n0;1.5;2;\n0.25;;-3.125;\n",
                "t\tgröße\tspeed\n0\t2,000\t1,5\n0,25\t-3,125\t\n",
                "   t  speed [m/s]   größe\n   0  1.5    2\n0.25  nan  -3.125\n",
                "t speed größe\n0 1.5 2\n0.25  -3.125\n",
                "\"t\",\"speed\",\"größe\"\n\"0\",\"1,5\",\"2\"\n\"0,25\",\"\",\"-3,125\"\n",
                " T , SPEED , Größe \n 0 , +1.5 , 2. \n .25 , N/A , −3125e-3 \n",
                "Trial 7, at time t\n# t is in seconds\n\nt,speed,größe\n\n0,1.5,2\n,,\n# a \"remark\n0.25,,-3.125\n\n",
                "# t speed größe\n0 1.5 2\n0.25 nan -3.125\n",
                "t [ms],speed (km/s),größe [mm]\n0,0.0015,2000\n250,,-3125\n",
                "T [MS],SPEED [M/S],GRÖßE [MM]\n0,1.5,2000\n250,,-3125\n",
                "t,speed,größe\n-,m/s,-\n0,1.5,2\n0.25,,-3.125\n",
                "Time,speed,größe\nms,m/s,mm\n0,1.5,2000\n250,,-3125\n",
                "time,speed,größe\n2024-03-31T01:59:59.9+01:00,1.5,2\n2024-03-31 03:00:00.15+0200,,-3.125\n",
                "note,t,speed,größe\n\"two\nlines, and \"\"quotes\"\"\",0,1.5,2\n#2,0.25,,-3.125\n",
                "t,speed,größe\n0,1.5,2\nt,speed,größe\n0.25,,-3.125\n",
                "t,speed,größe\n1700000000.000000001,1.5,2\n1700000000.250000001,,-3.125\n"
            })
    void everyWayOfSavingGivesTheSameRows(String text) throws IOException {
        assertThat(rows(text)).isEqualTo(ROWS);
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8,true",
        "UTF-16LE,true",
        "UTF-16BE,true",
        "UTF-16LE,false",
        "UTF-16BE,false",
        "UTF-32LE,true",
        "ISO-8859-1,false"
    })
    void everyEncodingGivesTheSameRows(String charset, boolean marked) throws IOException {
        assertThat(rows(file("log.csv", ((marked ? "\ufeff" : "") + CLEAN).getBytes(charset))))
                .isEqualTo(ROWS);
    }

    @Test
    void gzipIsReadFromStandardInputAndRefusedWhenCutOff() throws IOException {
        ByteArrayOutputStream zipped = new ByteArrayOutputStream();
        try (GZIPOutputStream out = new GZIPOutputStream(zipped)) {
            out.write(CLEAN.getBytes(StandardCharsets.UTF_8));
        }
        standardInput = new ByteArrayInputStream(zipped.toByteArray());
        assertThat(rows(Path.of("-"))).isEqualTo(ROWS);
        Path cut = file("cut.gz", Arrays.copyOf(zipped.toByteArray(), zipped.size() - 12));
        assertThatThrownBy(() -> rows(cut))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("cut.gz");
    }

    static Stream<Arguments> badLogs() {
        return Stream.of(
                arguments("", "log.csv: the file is empty"),
                arguments("0,1,2\n1,2,3\n", "there is no header"),
                arguments("t,speed\n", "log.csv has a header and no rows"),
                arguments("when,speed\n0,1\n", "--time COLUMN[:UNIT]. The columns seem to be 'when', 'speed'"),
                arguments("timestamp,speed\n0,1\n", "--time timestamp:us"),
                arguments("title\n\nt,speed\n0,1\n1,fast\n", "log.csv:5: column 2, 'speed': 'fast' is not a number"),
                arguments("t,speed\n0,1\n#DIV/0!,2\n", "'#DIV/0!' is not a time"),
                arguments("t,speed\n0,1d\n", "'1d' is not a number"),
                arguments("t,speed\n0,1e999\n", "too large"),
                arguments("t,speed\nsoon,1\n", "log.csv:2: column 1, 't': 'soon' is not a time"),
                arguments("t,speed\n01/02/2024 10:00:00,1\n", "is not a time"),
                arguments("t,speed\n2023-02-30T10:00:00,1\n", "not a date and time that exists"),
                arguments("t,speed\n2023-02-03T10:00:00,1\n5,1\n", "is not written as the first time is"),
                arguments("t,speed\n0,1\n,2\n", "log.csv:3: column 1, 't': '' is empty"),
                arguments("t,speed\n1700000000000,1\n", "--time t:ms"),
                arguments("t,speed\n1e999999999,1\n", "292 years"),
                arguments("t,speed\n0,1,5\n", "log.csv:2: the row has 3 cells, but the header has 2"),
                arguments("t,speed,größe\n0,1\n", "'größe' is the first one missing"),
                arguments("t\tspeed\n0\t1,234\n", "'1,234' could be a fraction or thousands"),
                arguments("t;speed\n0,5;1.234\n", "'1.234' does not agree with the decimal comma"),
                arguments("t,speed,speed\n0,1,2\n", "'speed' is ambiguous"),
                arguments("t,speed [kg]\n0,1\n", "column 2, 'speed [kg]': cannot convert [kg] to [m/s]"),
                arguments("t,speed,note\n0,1,\"open\n1,2,x\n2,3,y\n", "log.csv:2: column 3: a quote opens here"),
                arguments("PK\3\4", "workbook"));
    }

    @ParameterizedTest
    @MethodSource("badLogs")
    void aBadLogIsRefusedWithItsPlaceAndCause(String text, String message) {
        assertThatThrownBy(() -> rows(text))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void theDecimalMarkCanBeDeclared() throws IOException {
        mapping.option("decimal", "point");
        assertThat(rows("t\tspeed\n0\t1,234\n")).containsExactly("0 speed=1234.0");
        mapping.option("decimal", "comma");
        assertThat(rows("t\tspeed\tgröße\n0\t1,234\t1.234\n")).containsExactly("0 speed=1.234 größe=1234.0");
    }

    @Test
    void epochNanosecondsAreSubtractedExactly() throws IOException {
        mapping.option("time", "stamp:ns").option("start", "1699999999999999999");
        assertThat(rows("stamp,speed\n1700000000000000000,1\n1700000000001000000,1\n"))
                .containsExactly("1 speed=1.0", "1000001 speed=1.0");
    }

    @Test
    void rowsPastThePreviewAreAllRead() throws IOException {
        assertThat(rows("t,speed,ü\n" + "1,2,€é😀\n".repeat(60_000)))
                .hasSize(60_000)
                .containsOnly("0 speed=2.0");
    }
}
