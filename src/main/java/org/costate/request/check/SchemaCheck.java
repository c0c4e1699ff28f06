package org.costate.request.check;

import static org.costate.request.Fault.child;
import static org.costate.request.check.FaultCollector.quote;

import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.costate.request.Request;
import org.costate.request.Value;
import org.costate.request.fields.RecordFields;
import org.jspecify.annotations.Nullable;

/** Holds every field to the choices and the range that its schema declares. */
public final class SchemaCheck {
  /** Characters in a name. Names are copied into pointers and results, so they must stay short. */
  public static final int LONGEST_NAME = 1000;

  private SchemaCheck() {}

  public static void check(Request request, FaultCollector faults) {
    walk(request, "", faults);
  }

  /** The constant that a checked choice names; the fallback if it is left out or faulty. */
  public static <E extends Enum<E>> E choice(@Nullable String text, E fallback) {
    for (E constant : fallback.getDeclaringClass().getEnumConstants()) {
      if (constant.name().toLowerCase(Locale.ROOT).replace('_', '-').equals(text)) {
        return constant;
      }
    }
    return fallback;
  }

  private static void walk(@Nullable Object value, String at, FaultCollector faults) {
    if (value instanceof Value.Known known) {
      walk(known.value(), at, faults);
    } else if (value instanceof Double number && !Double.isFinite(number)) {
      faults.add(at, "expected a finite number, but found " + number + ".");
    } else if (value instanceof Map<?, ?> members) {
      members.forEach((name, member) -> walk(member, child(at, name), faults));
    } else if (value instanceof List<?> items) {
      for (int i = 0; i < items.size(); i++) {
        if (items.get(i) instanceof Record item) {
          walk(item, at + "/" + i, faults);
        }
      }
    } else if (value instanceof Record record) {
      for (RecordFields.Field field : RecordFields.fields(record.getClass()).values()) {
        Object member = field.of(record);
        Schema schema = field.schema();
        if (member != null && schema != null && RecordFields.isGiven(member)) {
          String pointer = at + "/" + field.name();
          checkField(member, schema, pointer, faults);
          walk(member, pointer, faults);
        }
      }
    }
  }

  private static void checkField(Object value, Schema schema, String at, FaultCollector faults) {
    if (value instanceof String text) {
      List<String> choices = List.of(schema.allowableValues());
      if (!choices.isEmpty() && !choices.contains(text)) {
        faults.add(
            at,
            "unknown choice %s.%s The choices are %s."
                .formatted(
                    quote(text), faults.suggestion(text, choices), String.join(", ", choices)));
      } else if (text.length() > schema.maxLength()) {
        faults.add(
            at,
            "at most " + schema.maxLength() + " characters fit here, not " + text.length() + ".");
      }
    } else if (value instanceof Number number) {
      checkNumber(number.doubleValue(), schema, at, faults);
    }
  }

  private static void checkNumber(double value, Schema schema, String at, FaultCollector faults) {
    String found = ", but is " + FaultCollector.number(value) + ".";
    if (!schema.minimum().isEmpty()) {
      double least = Double.parseDouble(schema.minimum());
      if (value < least || (value == least && schema.exclusiveMinimum())) {
        String bound = schema.exclusiveMinimum() ? "more than " : "at least ";
        faults.add(at, "the value must be " + bound + schema.minimum() + found);
      }
    }
    if (!schema.maximum().isEmpty() && value > Double.parseDouble(schema.maximum())) {
      faults.add(at, "the value must be at most " + schema.maximum() + found);
    }
  }
}
