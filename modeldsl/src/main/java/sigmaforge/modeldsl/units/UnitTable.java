package sigmaforge.modeldsl.units;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import sigmaforge.modeldsl.diagnostics.Spelling;

/** The table of unit symbols and prefixes. */
final class UnitTable {
    private static final Map<String, Double> PREFIXES = new LinkedHashMap<>();
    private static final Map<String, SiUnit> PREFIXABLE = new LinkedHashMap<>();
    private static final Map<String, SiUnit> ALL = new LinkedHashMap<>();
    private static final Map<String, String> MISTAKES = new HashMap<>();

    static {
        prefixes(3, "k M G T P E Z Y R Q");
        prefixes(-3, "m u n p f a z y r q");
        prefixes(1, "da h");
        prefixes(-1, "d c");
        PREFIXES.put("\u00b5", 1e-6);
        PREFIXES.put("\u03bc", 1e-6);

        List.of("m", "s", "A", "K", "mol", "cd").forEach(base -> PREFIXABLE.put(base, base(base)));
        SiUnit metre = base("m");
        SiUnit second = SiUnit.SECOND;
        SiUnit newton = base("kg").times(metre).over(second.power(2));
        SiUnit pascal = newton.over(metre.power(2));
        SiUnit joule = newton.times(metre);
        SiUnit coulomb = base("A").times(second);
        SiUnit volt = joule.over(coulomb);
        SiUnit weber = volt.times(second);
        SiUnit tesla = weber.over(metre.power(2));
        SiUnit degree = SiUnit.ONE.times(Math.PI / 180);
        define(PREFIXABLE, "g", base("kg").times(1e-3));
        define(PREFIXABLE, "rad sr", SiUnit.ONE);
        define(PREFIXABLE, "deg", degree);
        define(PREFIXABLE, "Hz Bq", SiUnit.ONE.over(second));
        define(PREFIXABLE, "N", newton);
        define(PREFIXABLE, "Pa", pascal);
        define(PREFIXABLE, "bar", pascal.times(1e5));
        define(PREFIXABLE, "J", joule);
        define(PREFIXABLE, "W", joule.over(second));
        define(PREFIXABLE, "C", coulomb);
        define(PREFIXABLE, "V", volt);
        define(PREFIXABLE, "F", coulomb.over(volt));
        define(PREFIXABLE, "ohm Ohm \u03a9 \u2126", volt.over(base("A")));
        define(PREFIXABLE, "S", base("A").over(volt));
        define(PREFIXABLE, "Wb", weber);
        define(PREFIXABLE, "T", tesla);
        define(PREFIXABLE, "gauss", tesla.times(1e-4));
        define(PREFIXABLE, "H", weber.over(base("A")));
        define(PREFIXABLE, "lm", base("cd"));
        define(PREFIXABLE, "lx", base("cd").over(metre.power(2)));
        define(PREFIXABLE, "Gy Sv", joule.over(base("kg")));
        define(PREFIXABLE, "kat", base("mol").over(second));
        define(PREFIXABLE, "L", metre.power(3).times(1e-3));

        ALL.putAll(PREFIXABLE);
        define(ALL, "kg", base("kg"));
        define(ALL, "°", degree);
        define(ALL, "arcmin", degree.times(1.0 / 60));
        define(ALL, "arcsec", degree.times(1.0 / 3600));
        define(ALL, "min", second.times(60));
        define(ALL, "h", second.times(3600));
        define(ALL, "day", second.times(86_400));
        define(ALL, "ft", metre.times(0.3048));
        define(ALL, "nmi", metre.times(1852));
        define(ALL, "kn", metre.times(1852).over(second.times(3600)));
        define(ALL, "rpm", SiUnit.ONE.times(2 * Math.PI).over(second.times(60)));
        define(ALL, "%", SiUnit.ONE.times(0.01));
        define(ALL, "ppm", SiUnit.ONE.times(1e-6));
        PREFIXES.forEach((prefix, factor) ->
                PREFIXABLE.forEach((symbol, size) -> ALL.putIfAbsent(prefix + symbol, size.times(factor))));

        define(MISTAKES, "sec second", "s");
        define(MISTAKES, "meter metre", "m");
        define(MISTAKES, "degree", "deg");
        define(MISTAKES, "radian", "rad");
        define(MISTAKES, "hr hour", "h");
        define(MISTAKES, "knot kt", "kn");
        define(MISTAKES, "feet", "ft");
        define(MISTAKES, "kph kmh", "km/h");
        define(MISTAKES, "mps", "m/s");
        define(MISTAKES, "dps", "deg/s");
        define(MISTAKES, "G", "gauss");
    }

    private UnitTable() {}

    static Optional<SiUnit> find(String symbol) {
        return Optional.ofNullable(ALL.get(symbol));
    }

    /** Advice on a symbol that is not in the table. */
    static String advice(String symbol) {
        if (List.of("degC", "°C", "celsius", "degF", "°F").contains(symbol)) {
            return "a unit cannot have an offset; use K, which also serves for differences";
        }
        String meant = MISTAKES.getOrDefault(symbol, MISTAKES.get(symbol.replaceFirst("s$", "")));
        if (meant != null) {
            return "did you mean '" + meant + "'?";
        }
        String known = "there are the SI units with their prefixes, and deg, min, h, kn, ft, rpm and gauss;"
                + " write a product as N*m";
        return symbol.length() < 3 && ALL.keySet().stream().noneMatch(symbol::equalsIgnoreCase)
                ? known
                : Spelling.suggest(symbol, ALL.keySet(), known);
    }

    private static SiUnit base(String symbol) {
        return new SiUnit(1, Dimension.base(symbol));
    }

    private static <T> void define(Map<String, T> table, String symbols, T meaning) {
        List.of(symbols.split(" ")).forEach(symbol -> table.put(symbol, meaning));
    }

    private static void prefixes(int decades, String symbols) {
        List<String> ladder = List.of(symbols.split(" "));
        for (int i = 0; i < ladder.size(); i++) {
            PREFIXES.put(ladder.get(i), Double.parseDouble("1e" + decades * (i + 1)));
        }
    }
}
