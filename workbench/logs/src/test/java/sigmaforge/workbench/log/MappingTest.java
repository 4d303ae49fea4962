package sigmaforge.workbench.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sigmaforge.modeldsl.diagnostics.BadInputException;

class MappingTest extends LogFixture {
    @Test
    void columnsAreRenamedAndConverted() throws IOException {
        mapping.option("map", "speed=v:km/h")
                .option("map", "fix=east,north:-0.5 km")
                .option("map", "true.x==cmd()");
        assertThat(rows("t,v,north,east,=cmd()\n0,36,2,1,7\n"))
                .containsExactly("0 speed=10.0 fix[0]=-500.0 fix[1]=-1000.0 true.x=7.0");
        assertThat(description.get(0)).contains("speed = v [km/h]");
    }

    @Test
    void optionsOverrideAMappingFile() throws IOException {
        mapping.file(file(
                        "cart.map",
                        "version 1\n# A remark.\ntime millis:ms\nmap speed = gone\nmap fix = p  # metres\n"))
                .option("map", "speed=v");
        assertThat(rows("millis,v,p[0],p[1]\n5,1,2,3\n7,1,,4\n"))
                .containsExactly("0 speed=1.0 fix[0]=2.0 fix[1]=3.0", "2000000 speed=1.0 fix[1]=4.0");
    }

    @Test
    void aMappingFileFromALaterReleaseIsRefused() throws IOException {
        Path later = file("later.map", "\nversion 2\n");
        assertThatThrownBy(() -> mapping.file(later)).hasMessageContaining("later.map:2: this release reads");
    }

    @Test
    void aSensorWithoutColumnsDrawsAWarningWithALikelyMatch() throws IOException {
        rows("t,speed,größe,fix_m[0],fix_m[1]\n0,1,2,3,4\n");
        assertThat(warnings)
                .singleElement()
                .asString()
                .contains("sensor camera has no columns", "did you mean 'fix_m[0]'?");
    }

    @Test
    void aRepeatedReadingIsTakenOnce() throws IOException {
        mapping.option("on-change", "camera");
        assertThat(rows("t,größe,fix[0],fix[1]\n0,9,1,2\n1,9,1,2\n2,,,\n3,,1,2\n4,,1,3\n"))
                .containsExactly(
                        "0 größe=9.0 fix[0]=1.0 fix[1]=2.0",
                        "1000000000 größe=9.0",
                        "2000000000",
                        "3000000000",
                        "4000000000 fix[0]=1.0 fix[1]=3.0");
        assertThat(description).contains("camera is taken on change: 2 repeats left out");
    }

    @Test
    void logsMergeByTimeWhateverTheirOrder() throws IOException {
        Path truth = file("truth.csv", "t,true.x\n2,5\n");
        Path camera = file("camera.csv", "t [ms];fix[0];speed\n2000;4;7\n");
        Path laser = file("laser.csv", "t,größe\n1,1\n2,2\n3,3\n");
        List<String> merged = List.of(
                "0 größe=1.0",
                "1000000000 speed=7.0 größe=2.0",
                "1000000000 speed=7.0 fix[0]=4.0",
                "1000000000 true.x=5.0",
                "2000000000 größe=3.0");
        assertThat(rows(truth, camera, laser)).isEqualTo(merged);
        assertThat(rows(laser, truth, camera)).isEqualTo(merged);
    }

    @Test
    void aColumnCanBeTakenFromOneOfSeveralFiles() throws IOException {
        mapping.option("map", "größe=left.d");
        assertThat(rows(file("run_left_0.csv", "t,d\n0,1\n"), file("run_right_0.csv", "t,d\n0,2\n")))
                .containsExactly("0 größe=1.0");
        assertThat(warnings).anyMatch(warning -> warning.contains("run_right_0.csv has no column that the model uses"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "map|sped=speed|it has speed, größe, fix, true.x",
                "map|größe=sped|did you mean 'speed'?",
                "map|fix=a,b,c|fix has 2 components, not 3",
                "map|speed|write NAME=COLUMN",
                "map|speed=speed:furlong|unknown unit 'furlong'",
                "time|clock|there is no time column 'clock'",
                "time|t:h|not one of s, ms, us and ns",
                "start|dawn|--start dawn: 'dawn' is not a time",
                "on-change|gps|it has laser, camera"
            })
    void aBadOptionIsRefused(String option, String value, String message) {
        assertThatThrownBy(() -> {
                    mapping.option(option, value);
                    rows("t,speed\n0,1\n");
                })
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }
}
