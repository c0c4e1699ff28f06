package org.costate.request;

import static org.costate.request.Fault.child;
import static org.costate.request.Faults.quote;

import java.io.InputStream;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.costate.formula.Spelling;
import org.costate.request.Records.Field;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/**
 * Reads JSON into the request's records without coercion. What cannot be read is reported and left
 * out, so that one pass finds every fault.
 */
final class RecordReader {
  /** The time of the steady state, +∞ in a column. */
  static final String STEADY = "steady";

  private static final Map<Type, Object> STAND_INS =
      Map.of(
          String.class,
          "1",
          Double.class,
          1.0,
          Value.class,
          Value.of(1),
          double[].class,
          new double[0]);

  private final JsonParser json;
  private final Faults faults;
  private int entries;
  private int cells;

  private RecordReader(JsonParser json, Faults faults) {
    this.json = json;
    this.faults = faults;
  }

  static <R> R read(InputStream body, Class<R> type, Faults faults) {
    return JsonBody.parse(
        body,
        faults,
        json -> {
          Object read = new RecordReader(json, faults).value(type, false, "");
          return read == null ? Records.empty(type) : type.cast(read);
        });
  }

  private @Nullable Object value(Type type, boolean formula, String at) {
    if (++entries > faults.limits().entries()) {
      faults.requireWithin("entries", entries, at, "entries outside columns");
    }
    if (type instanceof ParameterizedType generic) {
      Type[] arguments = generic.getActualTypeArguments();
      return generic.getRawType() == List.class
          ? list(arguments[0], formula, at)
          : map(arguments[1], formula, at);
    }
    if (type == double[].class) {
      return column(at);
    }
    if (type == Value.class) {
      return knownOrUnknown(at);
    }
    if (type == PerName.class) {
      return perName(at);
    }
    if (type == Selection.class) {
      return selection(at);
    }
    if (type == Object.class) {
      return anything(at);
    }
    Class<?> plain = (Class<?>) type;
    return plain.isRecord() ? record(plain, at) : scalar(plain, formula, at);
  }

  private Object anything(String at) {
    return switch (json.currentToken()) {
      case START_OBJECT -> map(Object.class, false, at);
      case START_ARRAY -> list(Object.class, false, at);
      case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> number(at);
      case VALUE_TRUE, VALUE_FALSE -> json.getBooleanValue();
      default -> json.getString();
    };
  }

  private @Nullable Object scalar(Class<?> type, boolean formula, String at) {
    JsonToken token = json.currentToken();
    if (type == String.class) {
      return text(formula, at);
    }
    if (type == Boolean.class) {
      return token.isBoolean() ? (Object) json.getBooleanValue() : wrong("true or false", at);
    }
    if (!token.isNumeric()) {
      return wrong(type == Double.class ? "a number" : "a whole number", at);
    }
    if (type == Long.class
        && token == JsonToken.VALUE_NUMBER_INT
        && json.getNumberType() != JsonParser.NumberType.BIG_INTEGER) {
      return json.getLongValue();
    }
    double number = number(at);
    if (type == Double.class) {
      return number;
    }
    if (number != Math.rint(number) || (type == Long.class && Math.abs(number) > 0x1p53)) {
      return wrong(type == Long.class ? "a whole number of 64 bits" : "a whole number", at);
    }
    // A count past the range of an int is past every limit too, and is refused by that name.
    return type == Long.class ? (Object) (long) number : (Object) (int) number;
  }

  private @Nullable String text(boolean formula, String at) {
    JsonToken token = json.currentToken();
    if (token == JsonToken.VALUE_STRING || (formula && token.isNumeric())) {
      return json.getString();
    }
    return wrong(formula ? "a formula or a number" : "a string", at);
  }

  private double number(String at) {
    double number = json.getDoubleValue();
    if (Double.isFinite(number)) {
      return number;
    }
    faults.add(at, "the number is too large.");
    return 1;
  }

  private @Nullable Object knownOrUnknown(String at) {
    return switch (json.currentToken()) {
      case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> Value.of(number(at));
      case VALUE_STRING -> Value.of(json.getString());
      case START_OBJECT -> record(Value.Unknown.class, at);
      default -> wrong("a number, a formula or an unknown such as {\"guess\": 1}", at);
    };
  }

  private @Nullable PerName perName(String at) {
    if (json.currentToken() != JsonToken.START_OBJECT) {
      String all = text(true, at);
      return all == null ? null : PerName.of(all);
    }
    Map<String, String> byName = new LinkedHashMap<>();
    map(String.class, true, at).forEach((name, text) -> byName.put(name, (String) text));
    return PerName.of(byName);
  }

  private @Nullable Selection selection(String at) {
    if (json.currentToken().isBoolean()) {
      return new Selection(json.getBooleanValue(), List.of());
    }
    if (json.currentToken() != JsonToken.START_ARRAY) {
      return wrong("true, false or a list of names", at);
    }
    return new Selection(
        false, list(String.class, false, at).stream().map(String.class::cast).toList());
  }

  private @Nullable Object record(Class<?> type, String at) {
    Map<String, Field> fields = Records.fields(type);
    @Nullable Object[] values = new Object[fields.size()];
    boolean read =
        members(
            at,
            (name, pointer) -> {
              Field field = fields.get(name);
              if (field == null) {
                faults.add(pointer, unknownField(name, fields.keySet()));
                Spelling.nearest(name, fields.keySet())
                    .ifPresent(near -> faults.misspelt(child(at, near)));
                json.skipChildren();
              } else if (json.currentToken() != JsonToken.VALUE_NULL) {
                values[field.index()] = value(field.type(), field.formula(), pointer);
              }
            });
    return read ? Records.create(type, values) : null;
  }

  private String unknownField(String name, Set<String> known) {
    String near = faults.suggestion(name, known);
    return "unknown field "
        + quote(name)
        + "."
        + (near.isEmpty() ? " The fields here are " + String.join(", ", known) + "." : near);
  }

  private Map<String, Object> map(Type type, boolean formula, String at) {
    Map<String, Object> members = new LinkedHashMap<>();
    members(at, (name, pointer) -> members.put(name, member(type, formula, pointer)));
    return members;
  }

  private boolean members(String at, BiConsumer<String, String> reader) {
    if (json.currentToken() != JsonToken.START_OBJECT) {
      wrong("an object", at);
      return false;
    }
    Set<String> seen = new HashSet<>();
    while (json.nextToken() != JsonToken.END_OBJECT) {
      String name = json.currentName();
      json.nextToken();
      if (seen.add(name)) {
        reader.accept(name, child(at, name));
      } else {
        faults.add(child(at, name), quote(name) + " is given twice.");
        json.skipChildren();
      }
    }
    return true;
  }

  private List<Object> list(Type type, boolean formula, String at) {
    List<Object> items = new ArrayList<>();
    if (json.currentToken() == JsonToken.START_ARRAY) {
      while (json.nextToken() != JsonToken.END_ARRAY) {
        items.add(member(type, formula, child(at, items.size())));
      }
    } else if (formula) {
      items.add(member(type, true, at));
    } else {
      wrong("a list", at);
    }
    return items;
  }

  /** A faulty member gets a stand-in, which keeps its name declared and its neighbours in place. */
  private Object member(Type type, boolean formula, String at) {
    Object member = value(type, formula, at);
    if (member != null) {
      return member;
    }
    Object standIn = STAND_INS.get(type);
    return standIn != null ? standIn : Records.empty((Class<?>) type);
  }

  private double @Nullable [] column(String at) {
    if (json.currentToken() != JsonToken.START_ARRAY) {
      return wrong("a list of numbers", at);
    }
    Limits limits = faults.limits();
    double[] column = new double[16];
    int size = 0;
    while (json.nextToken() != JsonToken.END_ARRAY) {
      if (++cells > limits.cells() || size >= limits.rows()) {
        faults.requireWithin("rows", size + 1L, at, "rows");
        faults.requireWithin("cells", cells, at, "numbers in columns");
      }
      if (size == column.length) {
        column = Arrays.copyOf(column, size + size / 2);
      }
      column[size] = cell(at, size);
      size++;
    }
    return Arrays.copyOf(column, size);
  }

  private double cell(String at, int row) {
    JsonToken token = json.currentToken();
    if (token.isNumeric()) {
      double number = json.getDoubleValue();
      return Double.isFinite(number) ? number : number(child(at, row));
    }
    if (token == JsonToken.VALUE_STRING && json.getString().equals(STEADY)) {
      return Double.POSITIVE_INFINITY;
    }
    if (token != JsonToken.VALUE_NULL) {
      wrong("a number", child(at, row));
    }
    return Double.NaN;
  }

  private <T> @Nullable T wrong(String expected, String at) {
    String found =
        switch (json.currentToken()) {
          case START_OBJECT -> "an object";
          case START_ARRAY -> "a list";
          case VALUE_STRING -> "the string " + quote(json.getString());
          default -> json.getString();
        };
    faults.add(at, "expected " + expected + ", but found " + found + ".");
    json.skipChildren();
    return null;
  }
}
