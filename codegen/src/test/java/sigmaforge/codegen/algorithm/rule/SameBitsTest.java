package sigmaforge.codegen.algorithm.rule;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.zip.CRC32;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** These sets come out of iterations and elementary functions, and a filter's source must not depend on the machine. */
class SameBitsTest {
    /** The checksums were recorded on x86-64, where JDK 17 and 25 agree. A change for s2kf needs a new cache version. */
    @ParameterizedTest
    @CsvSource({
        "s2kf, 3619465289",
        "lattice, 2010251158",
        "szego, 682599875",
        "'axis(points=9, fourth_moment=true)', 3111351925",
        "oscl, 2065164923",
        "sghf, 4244261210"
    })
    void thePointsAreTheSameToTheBit(String recipe, long expected) {
        CRC32 checksum = new CRC32();
        for (Point point : Rules.points(recipe, 3).points()) {
            ByteBuffer bytes = ByteBuffer.allocate(4 * Double.BYTES).putDouble(point.weight());
            point.at().forEach(bytes::putDouble);
            checksum.update(bytes.array());
        }
        assertThat(checksum.getValue()).isEqualTo(expected);
    }
}
