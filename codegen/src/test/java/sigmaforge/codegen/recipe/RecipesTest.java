package sigmaforge.codegen.recipe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sigmaforge.codegen.algorithm.rule.Rules;
import sigmaforge.modeldsl.ModelReader;
import sigmaforge.modeldsl.diagnostics.BadInputException;

class RecipesTest {
    /** These texts feed fingerprints, which stored checkpoints carry. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ukf + risk(mu=0.02) + sqrt    | ukf(alpha=1, beta=2, kappa=0) + sqrt + risk(mu=0.02)
            gif                           | gif(order=3)
            nskf                          | nskf(m=0.8, b=1, floor=0.01)
            axis                          | axis(points=5, fourth_moment=false)
            oscl                          | oscl(order=2, rotated=true)
            orive5                        | orive5(variant=fvi)
            orive5(variant=FV)            | orive5(variant=fv)
            orive5(v=2.0, variant=atom)   | orive5(variant=atom, v=2)
            ghf                           | ghf(order=3)
            sghf                          | sghf(level=3)
            asghf                         | asghf(tolerance=0.001, psi=1, budget=1000, t=0, dt=0.1, published=false)
            szego                         | szego(points=4, published=false)
            lattice                       | lattice(points=auto, generator=auto, seed=0, published=false)
            s2kf(points=461)              | s2kf(points=461, seed=0)
            """)
    void theCanonicalTextHasEveryArgumentAndReadsBack(String written, String canonical) {
        assertThat(Catalogue.resolve(ModelReader.recipe(written)).text()).isEqualTo(canonical);
        assertThat(Catalogue.resolve(ModelReader.recipe(canonical)).text()).isEqualTo(canonical);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            stroud5                            | 8  | exists in 2 to 7 dimensions, not in 8
            simplex5                           | 1  | exists in 2 or more dimensions, not in 1
            orive5(variant=trigonometric)      | 4  | exists in 2 to 3 dimensions
            ghf                                | 20 | 3,486,784,401 points, which is past the limit of 100,000
            szego(points=20)                   | 256 | more than 10^15 points
            sghf(level=8)                      | 30 | past the limit of 66,666
            ghf(order=2.5)                     | 1  | 'order' must be a whole number from 2 to 40
            ghf(order=true)                    | 1  | 'order' must be a whole number from 2 to 40
            szego(published=1)                 | 1  | 'published' must be false or true
            s2kf(points=0)                     | 1  | 'points' must be a whole number from 2 to 5000 or auto
            s2kf(points=5)                     | 3  | in 3 dimensions, 'points' must be 6 or more
            lattice(points=4)                  | 4  | in 4 dimensions, 'points' must be 5 or more
            lattice(points=9, generator=6)     | 2  | no factor in common with the number of points, 9
            axis(fourth_moment=true)           | 1  | 'points' must be 7 or more
            nskf(m=0.5)                        | 1  | 'm' must be a number from 0.501 to 0.999
            orive5(variant=seven)              | 2  | must be fvi, fv, atom, lambda, trigonometric or quasi_positive
            orive5(lambda=1.1)                 | 2  | write orive5(variant=lambda, lambda=1.1)
            orive5(variant=lambda, lambda=2)   | 5  | 'lambda' must be above 0 and below 2.0000
            ukf(kappa=-3)                      | 2  | kappa must be above -2
            ghf(ordre=3)                       | 2  | did you mean 'order'?
            ekf2                               | 2  | this method has no points
            """)
    void aRefusalNamesWhatWouldWork(String recipe, int dimension, String message) {
        assertThatThrownBy(() -> Rules.points(recipe, dimension))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aListingSaysWhereDegreeAndSignChange() {
        assertThat(Methods.ALL.stream().map(Listing::of))
                .contains(
                        new Listing("ghf", "3^n", "5", "positive", "1 to 10", "Särkkä and Svensson 2023"),
                        new Listing(
                                "houf",
                                "4n + 1",
                                "3 (9 at n = 1)",
                                "negative from n = 3",
                                "1 or more",
                                "Radhakrishnan et al."),
                        new Listing("stroud5", "n^2 + n + 2", "5", "positive", "2 to 7", "Li et al. 2018"));
    }
}
