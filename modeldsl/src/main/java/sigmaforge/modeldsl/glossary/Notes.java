package sigmaforge.modeldsl.glossary;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import sigmaforge.modeldsl.model.Type;
import sigmaforge.modeldsl.syntax.Expression.Name;
import sigmaforge.modeldsl.values.Measure;
import sigmaforge.modeldsl.values.Quantity;
import sigmaforge.modeldsl.values.Value;

/** What the checker learns about names as it goes. It stays valid for an editor even if the check fails. */
public final class Notes {
    /** The declaration of each name that stands in an expression. */
    final Map<Name, Name> declarations = new HashMap<>();

    private final Map<Name, Type> types = new HashMap<>();
    private final Map<Name, Value> values = new HashMap<>();

    public void use(Name use, Name declaration) {
        declarations.putIfAbsent(use, declaration);
    }

    public void type(Name declaration, Type type) {
        types.putIfAbsent(declaration, type);
    }

    /** The value of a const or a let, which gives it the type and the unit that it does not declare. */
    public void value(Name declaration, Value value) {
        values.put(declaration, value);
        type(declaration, value.type());
    }

    String typeOf(Name declaration) {
        Value value = values.get(declaration);
        Type type = types.get(declaration);
        String described =
                value != null && value.isCondition() ? value.describe() : type == null ? "" : Value.describe(type);
        return described.replaceFirst("^an? ", "");
    }

    /** Empty unless all components of the value have one known dimension. */
    String unitOf(Name declaration) {
        Value value = values.get(declaration);
        if (value == null) {
            return "";
        }
        List<Measure> measures = value.parts().stream()
                .filter(part -> part.measure().isFixed() || !part.expr().isZero())
                .map(Quantity::measure)
                .toList();
        List<String> units = measures.stream().map(Measure::toString).distinct().toList();
        return units.size() == 1 && measures.stream().allMatch(Measure::isFixed) ? units.get(0) : "";
    }
}
