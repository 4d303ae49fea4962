package sigmaforge.testing.textbook;

import java.util.List;
import java.util.function.Function;
import sigmaforge.codegen.GeneratedFilter;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.targets.host.compile.CompiledFilter;
import sigmaforge.testing.Estimates;

/**
 * Gives each call to generated filters and to the textbook filter, and fails as soon as they differ by 1e-8: in the
 * state absolutely, and in the covariance relative to the standard deviations.
 */
public final class Lockstep {
    private static final double TOLERANCE = 1e-8;

    /** Lets a variance that is zero in exact arithmetic be rounding noise. */
    private static final double VARIANCE_FLOOR = 1e-15;

    private final List<Examined> examined;
    private final TextbookFilter textbook;
    private int calls;

    private record Examined(String recipe, Estimator filter) {}

    public Lockstep(CompiledFilter filter) {
        this(List.of(filter));
    }

    /** For forms of one filter, which are the same in exact arithmetic. */
    public Lockstep(List<CompiledFilter> forms) {
        this(forms, forms.get(0).generated().recipe());
    }

    /** For filters that should be the same as the textbook's under another recipe. */
    public Lockstep(List<CompiledFilter> forms, String recipe) {
        GeneratedFilter first = forms.get(0).generated();
        this.examined = forms.stream()
                .map(form -> new Examined(form.generated().recipe(), form.newInstance()))
                .toList();
        this.textbook = new TextbookFilter(first.model(), recipe);
        compare("prior");
    }

    /** The first of the generated filters. */
    public Estimator generated() {
        return examined.get(0).filter;
    }

    public void setInput(int index, double value) {
        textbook.setInput(index, value);
        expect("setInput", Status.OK, filter -> filter.setInput(index, value));
    }

    public void setParam(int index, double value) {
        textbook.setParam(index, value);
        expect("setParam", Status.OK, filter -> filter.setParam(index, value));
    }

    public void predict(double dt) {
        textbook.predict(dt);
        expect("predict", Status.OK, filter -> filter.predict(dt));
        compare("predict");
    }

    public Status update(int sensor, double... values) {
        String call = "update " + sensor;
        Status status = textbook.update(sensor, values);
        expect(call, status, filter -> filter.update(sensor, values, 0));
        if (status != Status.NO_READING) {
            double[] innovation = textbook.innovation();
            for (Examined one : examined) {
                for (int i = 0; i < innovation.length; i++) {
                    agree(one, call, "innovation", i, one.filter.innovation(sensor, i) - innovation[i], TOLERANCE);
                }
                agree(
                        one,
                        call,
                        "NIS",
                        sensor,
                        one.filter.nis(sensor) - textbook.nis(),
                        TOLERANCE * (1 + textbook.nis()));
            }
        }
        compare(call);
        return status;
    }

    private void expect(String call, Status expected, Function<Estimator, Status> action) {
        calls++;
        for (Examined one : examined) {
            Status status = action.apply(one.filter);
            if (status != expected) {
                throw new AssertionError(
                        "%s, call %d, %s: %s and not %s".formatted(one.recipe, calls, call, status, expected));
            }
        }
    }

    private void compare(String call) {
        double[][] p = textbook.covariance();
        for (Examined one : examined) {
            double[] error = textbook.errorOf(Estimates.state(one.filter));
            for (int i = 0; i < error.length; i++) {
                agree(one, call, "state", i, error[i], TOLERANCE);
                for (int j = 0; j <= i; j++) {
                    double allowed = TOLERANCE * Math.sqrt(Math.abs(p[i][i] * p[j][j])) + VARIANCE_FLOOR;
                    agree(
                            one,
                            call,
                            "covariance",
                            i * error.length + j,
                            one.filter.covariance(i, j) - p[i][j],
                            allowed);
                }
            }
        }
    }

    private void agree(Examined one, String call, String what, int index, double difference, double allowed) {
        if (!(Math.abs(difference) <= allowed)) {
            throw new AssertionError("%s, call %d, %s: %s %d differs from the textbook's by %g, and %g is allowed"
                    .formatted(one.recipe, calls, call, what, index, difference, allowed));
        }
    }
}
