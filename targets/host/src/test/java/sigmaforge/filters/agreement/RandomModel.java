package sigmaforge.filters.agreement;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.regex.Pattern;

/**
 * Writes a random well-typed model. Its functions are defined everywhere and its steps contract, so that rounding does
 * not grow. Affine terms, unused states and shared terms are common, since those are what an optimiser acts on.
 */
final class RandomModel {
    /** Each # is an expression of its own, and each @ a number. */
    private static final List<String> FORMS = List.of(
            "(# + #)",
            "(# - #)",
            "(# + #)",
            "(@ * #)",
            "(@ * #)",
            "(-#)",
            "(# * #)",
            "(# * #)",
            "(# / (2 + #^2))",
            "(0 * # + 1 * #)",
            "sin(#)",
            "cos(#)",
            "sin(# + #)",
            "cos(@ * # - #)",
            "tan(0.5 * sin(#))",
            "asin(0.8 * tanh(#))",
            "acos(0.7 * cos(#))",
            "atan(#)",
            "atan2(#, 2 + cos(#))",
            "atan2(3 + #, # - 1)",
            "sinh(sin(#))",
            "cosh(atan(#))",
            "exp(-#^2)",
            "log(1.5 + #^2)",
            "sqrt(1 + #^2)",
            "hypot(#, 3 + #)",
            "sinc(#)",
            "(tanh(#)^3)",
            "((2 + sin(#))^@)",
            "abs(# + @)",
            "min(#, # + @)",
            "max(#, @)",
            "clamp(#, -0.61, 0.73)",
            "if(# > @, #, #)",
            "if(# < @ or # > @, #, sqrt(2 + sin(#)))",
            "(0.1 * floor(# + @))",
            "(0.1 * sign(# + @))",
            "wrap(0.3 * # + 7)",
            "dot([#, #], [@, #])");

    private static final Pattern HOLE = Pattern.compile("[#@]");

    private final Random random;
    private final StringBuilder text = new StringBuilder();
    private final List<String> steps = new ArrayList<>();
    private final List<String> shared = new ArrayList<>(List.of("u", "k", "t"));
    private List<String> leaves = shared;
    private String attitude = "";

    private RandomModel(long seed) {
        this.random = new Random(seed);
    }

    static String text(long seed) {
        return new RandomModel(seed).write();
    }

    private String write() {
        line("model Random");
        line("param k = @");
        line("input u = @");
        for (int i = random.nextInt(1, 5); i > 0; i--) {
            state("s" + i);
        }
        line(random.nextInt(4) == 0 ? "step every 0.1 [s] {" : "step {");
        locals();
        steps.forEach(step -> line("next " + step + (random.nextInt(4) == 0 ? "" : "   psd 0.01")));
        line("}");
        for (int i = random.nextInt(1, 3); i > 0; i--) {
            sensor("m" + i);
        }
        return text.toString();
    }

    private void state(String name) {
        List<String> components = new ArrayList<>();
        switch (random.nextInt(7)) {
            case 0 -> {
                line("state " + name + " : vector(2) = [@, @] cov [[0.04, 0.01], [0.01, 0.02]]");
                steps.add(name + " = [[0.9, 0.1], [-0.1, 0.8]] * " + name + " + dt * [#, #]");
                components.addAll(List.of(name + "[0]", name + "[1]"));
            }
            case 1 -> {
                line("state " + name + " : angle = 3 sd 0.2");
                steps.add(name + " = " + name + " + dt * #");
                components.addAll(List.of("sin(" + name + ")", "cos(" + name + ")"));
            }
            case 2 -> {
                line("state " + name + " : quaternion = [0.5, -0.5, 0.5, 0.5] sd 0.1");
                steps.add(name + " = " + name + " * rotation(dt * [#, @, #])");
                components.add("dot(rotate(" + name + ", [0.3, 0.5, 0.8]), [0.9, 0.2, -0.4])");
                attitude = name;
            }
            default -> {
                line("state " + name + " = @ sd 0.2");
                steps.add(name + " = 0.9 * " + name + (random.nextInt(4) == 0 ? "" : " + dt * #"));
                components.add(name);
            }
        }
        shared.addAll(components);
        shared.addAll(components);
    }

    private void sensor(String name) {
        line("sensor " + name + " {");
        locals();
        for (int i = random.nextInt(1, 4); i > 0; i--) {
            String channel = name + "_" + i;
            switch (random.nextInt(6)) {
                case 0 -> line(channel + " : angle = 3 + atan(#)   sd 0.2");
                case 1 -> line(channel + " : vector(2) = [#, #]   cov [[0.09, -0.02], [-0.02, 0.04]]");
                case 2 ->
                    line(
                            attitude.isEmpty()
                                    ? channel + " = #   var 0.1 + k^2"
                                    : channel + " : quaternion = " + attitude + "   sd 0.1");
                default -> line(channel + " = #   sd 0.3");
            }
        }
        line("}");
    }

    private void locals() {
        leaves = new ArrayList<>(shared);
        for (int i = random.nextInt(3); i > 0; i--) {
            line("noise w" + i + " sd 0.1");
            leaves.add("w" + i);
        }
        for (int i = random.nextInt(3); i > 0; i--) {
            line("let c" + i + " = #");
            leaves.add("c" + i);
        }
    }

    private void line(String form) {
        text.append(filled(form, 3)).append('\n');
    }

    private String filled(String form, int depth) {
        return HOLE.matcher(form).replaceAll(hole -> hole.group().equals("#") ? expression(depth) : number());
    }

    private String expression(int depth) {
        return depth == 0 || random.nextInt(4) == 0
                ? leaves.get(random.nextInt(leaves.size()))
                : filled(FORMS.get(random.nextInt(FORMS.size())), depth - 1);
    }

    private String number() {
        return String.format(Locale.ROOT, "(%.5f)", random.nextDouble(-1, 1));
    }
}
