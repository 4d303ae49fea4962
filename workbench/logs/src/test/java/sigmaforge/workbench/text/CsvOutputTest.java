package sigmaforge.workbench.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.StringWriter;
import org.junit.jupiter.api.Test;

class CsvOutputTest {
    @Test
    void formulasStayTextAndNumbersStayNumbers() {
        StringWriter text = new StringWriter();
        CsvOutput csv = new CsvOutput(text);
        csv.text("=cmd()");
        csv.text("a,b");
        csv.number(-0.1);
        csv.number(Double.NaN);
        csv.endRow();
        assertThat(text).hasToString("'=cmd(),\"a,b\",-0.1,\n");
    }
}
