package org.costate.request.fields;

import io.swagger.v3.oas.annotations.media.Schema;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The fields of the request's records. Reading, writing, range checks and the OpenAPI document all
 * follow the one declaration of each field.
 */
public final class RecordFields {
  /** One component of a record. */
  public record Field(
      int index,
      String name,
      Type type,
      boolean formula,
      @Nullable Schema schema,
      Method accessor) {

    public @Nullable Object of(Object owner) {
      try {
        return accessor.invoke(owner);
      } catch (ReflectiveOperationException e) {
        throw new IllegalStateException(e);
      }
    }

    /** What the field holds when it is left out: an empty collection, or null. */
    @Nullable Object absent() {
      Class<?> raw = accessor.getReturnType();
      return raw == Map.class ? Map.of() : raw == List.class ? List.of() : null;
    }
  }

  private record Shape(
      Map<String, Field> fields, Map<String, Field> written, Constructor<?> constructor) {}

  private static final ClassValue<Shape> SHAPES =
      new ClassValue<>() {
        @Override
        protected Shape computeValue(Class<?> type) {
          return shapeOf(type);
        }
      };

  private RecordFields() {}

  public static Map<String, Field> fields(Class<?> type) {
    return SHAPES.get(type).fields();
  }

  /** The fields that stand in JSON under their own name. */
  public static Map<String, Field> written(Class<?> type) {
    return SHAPES.get(type).written();
  }

  /** Builds a record, in which a null stands for a field that is left out. */
  public static <R> R create(Class<R> type, @Nullable Object[] values) {
    for (Field field : fields(type).values()) {
      if (values[field.index()] == null) {
        values[field.index()] = field.absent();
      }
    }
    try {
      return type.cast(SHAPES.get(type).constructor().newInstance(values));
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  public static <R> R empty(Class<R> type) {
    return create(type, new Object[fields(type).size()]);
  }

  /** A copy with one field replaced. */
  @SuppressWarnings("unchecked") // A record class is final, so the copy has the original's type.
  public static <R extends Record> R with(R original, String name, @Nullable Object value) {
    Map<String, Field> fields = fields(original.getClass());
    @Nullable Object[] values = new Object[fields.size()];
    fields.values().forEach(field -> values[field.index()] = field.of(original));
    values[Objects.requireNonNull(fields.get(name), name).index()] = value;
    return (R) create(original.getClass(), values);
  }

  /** The names of the fields that are not left out. */
  public static List<String> given(Record record) {
    return written(record.getClass()).values().stream()
        .filter(field -> isGiven(field.of(record)))
        .map(Field::name)
        .toList();
  }

  public static boolean isGiven(@Nullable Object value) {
    return value != null
        && !(value instanceof Map<?, ?> map && map.isEmpty())
        && !(value instanceof Collection<?> items && items.isEmpty());
  }

  private static Shape shapeOf(Class<?> type) {
    Map<String, Field> fields = new LinkedHashMap<>();
    RecordComponent[] components = type.getRecordComponents();
    for (RecordComponent part : components) {
      Method accessor = part.getAccessor();
      fields.put(
          part.getName(),
          new Field(
              fields.size(),
              part.getName(),
              part.getGenericType(),
              part.isAnnotationPresent(FormulaField.class),
              accessor.getAnnotation(Schema.class),
              accessor));
    }
    Map<String, Field> written = new LinkedHashMap<>(fields);
    written.values().removeIf(field -> field.schema() != null && field.schema().hidden());
    try {
      Class<?>[] types =
          Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new);
      return new Shape(fields, written, type.getDeclaredConstructor(types));
    } catch (NoSuchMethodException e) {
      throw new IllegalStateException(e);
    }
  }
}
