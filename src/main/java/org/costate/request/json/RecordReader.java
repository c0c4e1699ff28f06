package org.costate.request.json;

import static org.costate.request.Fault.child;
import static org.costate.request.check.FaultCollector.quote;

import java.io.InputStream;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.costate.formula.Spelling;
import org.costate.request.CensoredValue;
import org.costate.request.MeasurementsSpec;
import org.costate.request.PerName;
import org.costate.request.Selection;
import org.costate.request.Value;
import org.costate.request.check.FaultCollector;
import org.costate.request.fields.RecordFields;
import org.costate.request.fields.RecordFields.Field;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/**
 * Reads JSON into the request's records without coercion. What cannot be read is reported and left
 * out, so that one pass finds every fault.
 */
public final class RecordReader {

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
  private final FaultCollector faults;
  private final LeafReader leaves;
  private int entries;

  private RecordReader(JsonParser json, FaultCollector faults) {
    this.json = json;
    this.faults = faults;
    this.leaves = new LeafReader(json, faults);
  }

  public static <R> R read(InputStream body, Class<R> type, FaultCollector faults) {
    return JsonBody.parse(
        body,
        faults,
        json -> {
          Object read = new RecordReader(json, faults).value(type, false, "");
          return read == null ? RecordFields.empty(type) : type.cast(read);
        });
  }

  private @Nullable Object value(Type type, boolean formula, String at) {
    countEntry(at);
    if (type instanceof ParameterizedType generic) {
      Type[] arguments = generic.getActualTypeArguments();
      return generic.getRawType() == List.class
          ? list(arguments[0], formula, at)
          : map(arguments[1], formula, at);
    }
    if (type == double[].class) {
      return leaves.column(at);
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
    return plain.isRecord() ? record(plain, at) : leaves.scalar(plain, formula, at);
  }

  private Object anything(String at) {
    return switch (json.currentToken()) {
      case START_OBJECT -> map(Object.class, false, at);
      case START_ARRAY -> list(Object.class, false, at);
      case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> leaves.number(at);
      case VALUE_TRUE, VALUE_FALSE -> json.getBooleanValue();
      default -> json.getString();
    };
  }

  private @Nullable Object knownOrUnknown(String at) {
    return switch (json.currentToken()) {
      case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> Value.of(leaves.number(at));
      case VALUE_STRING -> Value.of(json.getString());
      case START_OBJECT -> record(Value.Unknown.class, at);
      default -> leaves.wrong("a number, a formula or an unknown such as {\"guess\": 1}", at);
    };
  }

  private @Nullable PerName perName(String at) {
    if (json.currentToken() != JsonToken.START_OBJECT) {
      String all = leaves.text(true, at);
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
      leaves.wrong("true, false or a list of names", at);
      return null;
    }
    return new Selection(
        false, list(String.class, false, at).stream().map(String.class::cast).toList());
  }

  private @Nullable Object record(Class<?> type, String at) {
    Map<String, Field> fields = RecordFields.written(type);
    String choice =
        fields.containsKey("id") ? "id" : fields.containsKey("type") ? "type" : "method";
    if (json.currentToken() == JsonToken.VALUE_STRING && fields.containsKey(choice)) {
      leaves.wrong("an object such as {\"" + choice + "\": ...}", at);
      return null;
    }
    @Nullable Object[] values = new Object[RecordFields.fields(type).size()];
    Map<String, @Nullable CensoredValue[]> censored = new LinkedHashMap<>();
    Map<String, List<String>> replicates = new LinkedHashMap<>();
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
                values[field.index()] =
                    switch (type == MeasurementsSpec.class ? name : "") {
                      case "values" -> measuredColumns(pointer, censored);
                      case "columns" -> headers(pointer, replicates);
                      default -> value(field.type(), field.formula(), pointer);
                    };
              }
            });
    Object record = read ? RecordFields.create(type, values) : null;
    return record instanceof MeasurementsSpec data && !(censored.isEmpty() && replicates.isEmpty())
        ? data.withCensored(censored).withReplicates(replicates)
        : record;
  }

  /** Reads the names that have one header, and puts those that have a list into a map. */
  private Map<String, Object> headers(String at, Map<String, List<String>> replicates) {
    Map<String, Object> single = new LinkedHashMap<>();
    countEntry(at);
    members(
        at,
        (name, pointer) -> {
          if (json.currentToken() == JsonToken.START_ARRAY) {
            countEntry(pointer);
            replicates.put(
                name, list(String.class, false, pointer).stream().map(String.class::cast).toList());
          } else {
            single.put(name, member(String.class, false, pointer));
          }
        });
    return single;
  }

  /** Reads the columns of values, and puts the censored readings among them into a map. */
  private Map<String, double[]> measuredColumns(
      String at, Map<String, @Nullable CensoredValue[]> censored) {
    Map<String, double[]> columns = new LinkedHashMap<>();
    countEntry(at);
    members(
        at,
        (name, pointer) -> {
          countEntry(pointer);
          CensoredCells cells = new CensoredCells();
          double[] column = leaves.column(pointer, cells);
          columns.put(name, column == null ? new double[0] : column);
          if (column != null && !cells.isEmpty()) {
            censored.put(name, cells.column(column.length));
          }
        });
    return columns;
  }

  private void countEntry(String at) {
    if (++entries > faults.limits().entries()) {
      faults.requireWithin("entries", entries, at, "entries outside columns");
    }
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
      leaves.wrong("an object", at);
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
      leaves.wrong("a list", at);
    }
    return items;
  }

  /**
   * A faulty member is replaced by a harmless value, so that its name stays declared and later
   * items keep their indices.
   */
  private Object member(Type type, boolean formula, String at) {
    Object member = value(type, formula, at);
    if (member != null) {
      return member;
    }
    Object standIn = STAND_INS.get(type);
    return standIn != null ? standIn : RecordFields.empty((Class<?>) type);
  }
}
