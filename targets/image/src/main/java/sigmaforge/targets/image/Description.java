package sigmaforge.targets.image;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import sigmaforge.codegen.GeneratedFilter;
import sigmaforge.modeldsl.model.Component;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Sensor;
import sigmaforge.modeldsl.model.Variable;

/** The JSON in which a device tells a peer what its indices stand for, as docs/link.md specifies it. */
final class Description {
    private Description() {}

    static String of(GeneratedFilter filter) {
        Model model = filter.model();
        ObjectNode json = JsonNodeFactory.instance.objectNode();
        json.put("model", model.name()).put("recipe", filter.recipe());
        values(json.putArray("states"), model.stateVariables());
        ArrayNode errors = json.putArray("errors");
        Component.of(model.stateVariables())
                .forEach(error -> errors.addObject().put("name", error.name()).put("unit", error.unit()));
        values(json.putArray("inputs"), model.inputVariables());
        values(json.putArray("params"), model.paramVariables());
        ArrayNode sensors = json.putArray("sensors");
        for (Sensor sensor : model.sensors()) {
            ObjectNode entry = sensors.addObject().put("name", sensor.name());
            values(entry.putArray("inputs"), sensor.inputs());
            values(entry.putArray("channels"), sensor.channels());
        }
        return json.toString();
    }

    private static void values(ArrayNode list, List<Variable> variables) {
        for (Variable variable : variables) {
            for (int i = 0; i < variable.type().size(); i++) {
                Component component = new Component(variable, i, 0);
                list.addObject()
                        .put("name", component.name())
                        .put("unit", component.isRotation() ? "" : component.unit());
            }
        }
    }
}
