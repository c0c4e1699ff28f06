package org.costate.request.json;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.costate.request.CensoredValue;
import org.costate.request.MeasurementsSpec;
import org.costate.request.PerName;
import org.costate.request.Selection;
import org.costate.request.Value;
import org.costate.request.fields.RecordFields;
import org.costate.request.fields.RecordFields.Field;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;

/** Writes the request's records as the JSON that {@link RecordReader} reads. */
public final class RecordWriter {
  /** Below this a double holds every whole number exactly. */
  private static final double LARGEST_WHOLE = 1e15;

  private static final Pattern JSON_NUMBER =
      Pattern.compile("-?(0|[1-9][0-9]{0,20})(\\.[0-9]{1,20})?([eE][+-]?[0-9]{1,2})?");

  private static final CensoredValue[] NONE_CENSORED = {};

  private final JsonGenerator json;

  public RecordWriter(JsonGenerator json) {
    this.json = json;
  }

  public void write(Object value) {
    write(value, false);
  }

  private void write(@Nullable Object value, boolean formula) {
    if (value == null) {
      json.writeNull();
    } else if (value instanceof String text) {
      text(text, formula);
    } else if (value instanceof Double number) {
      number(number);
    } else if (value instanceof Number whole) {
      json.writeNumber(whole.longValue());
    } else if (value instanceof Boolean truth) {
      json.writeBoolean(truth);
    } else if (value instanceof double[] column) {
      column(column, NONE_CENSORED);
    } else if (value instanceof List<?> items) {
      json.writeStartArray();
      items.forEach(item -> write(item, formula));
      json.writeEndArray();
    } else if (value instanceof Map<?, ?> members) {
      members(members, false);
    } else if (value instanceof Value.Known known) {
      number(known.value());
    } else if (value instanceof Value.Expression expression) {
      json.writeString(expression.formula());
    } else if (value instanceof Selection selection) {
      write(selection.names().isEmpty() ? (Object) selection.all() : selection.names());
    } else if (value instanceof PerName perName) {
      perName(perName);
    } else {
      fields(value);
    }
  }

  private void perName(PerName value) {
    String all = value.all();
    if (all == null) {
      members(value.byName(), true);
    } else {
      text(all, true);
    }
  }

  private void fields(Object record) {
    json.writeStartObject();
    for (Field field : RecordFields.written(record.getClass()).values()) {
      Object value =
          record instanceof MeasurementsSpec data && field.name().equals("columns")
              ? headers(data)
              : field.of(record);
      if (value != null && RecordFields.isGiven(value)) {
        json.writeName(field.name());
        if (record instanceof MeasurementsSpec data && field.name().equals("values")) {
          measuredColumns(data);
        } else {
          write(value, field.formula());
        }
      }
    }
    json.writeEndObject();
  }

  private static Map<String, Object> headers(MeasurementsSpec data) {
    Map<String, Object> all = new LinkedHashMap<>(data.columns());
    all.putAll(data.replicates());
    return all;
  }

  private void measuredColumns(MeasurementsSpec data) {
    json.writeStartObject();
    data.values()
        .forEach(
            (name, column) -> {
              json.writeName(name);
              column(column, data.censored().getOrDefault(name, NONE_CENSORED));
            });
    json.writeEndObject();
  }

  private void members(Map<?, ?> members, boolean formula) {
    json.writeStartObject();
    members.forEach(
        (name, member) -> {
          json.writeName(name.toString());
          write(member, formula);
        });
    json.writeEndObject();
  }

  private void text(String text, boolean formula) {
    if (formula && JSON_NUMBER.matcher(text).matches()) {
      json.writeNumber(text);
    } else {
      json.writeString(text);
    }
  }

  private void column(double[] column, @Nullable CensoredValue[] censored) {
    json.writeStartArray();
    for (int row = 0; row < column.length; row++) {
      double cell = column[row];
      CensoredValue beyond = row < censored.length ? censored[row] : null;
      if (beyond != null) {
        json.writeString(beyond.toString());
      } else if (Double.isNaN(cell)) {
        json.writeNull();
      } else if (cell == Double.POSITIVE_INFINITY) {
        json.writeString(LeafReader.STEADY);
      } else {
        number(cell);
      }
    }
    json.writeEndArray();
  }

  /** Whole numbers are written as people write them; the comparison keeps the sign of −0. */
  private void number(double value) {
    long whole = (long) value;
    if (Math.abs(value) < LARGEST_WHOLE && Double.compare((double) whole, value) == 0) {
      json.writeNumber(whole);
    } else {
      json.writeNumber(value);
    }
  }
}
