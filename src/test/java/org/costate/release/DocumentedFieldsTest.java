package org.costate.release;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.swagger.v3.oas.annotations.media.Schema;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.costate.fit.FitResult;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Ties the document's fields to the records. Without this, an entry in openapi-patch.yaml would
 * keep a field in the document after its record had lost it, and the guard would see no change.
 */
class DocumentedFieldsTest {
  /** The parts of a multipart body are read from the stream, and have no record. */
  private static final String WITHOUT_RECORD = "RequestParts";

  private static final List<? extends Class<?>> RECORDS =
      new ClassFileImporter()
          .importUrl(FitResult.class.getProtectionDomain().getCodeSource().getLocation()).stream()
              .filter(JavaClass::isRecord)
              .map(JavaClass::reflect)
              .toList();

  private final JsonNode schemas = OpenApiDocument.current().root().at("/components/schemas");

  @Test
  void everyDocumentedFieldIsInARecord() {
    assertThat(fieldsWithoutRecord()).isEmpty();
  }

  @Test
  void aFieldThatOnlyTheDocumentHasIsReported() {
    ((ObjectNode) schemas.requiredAt("/Interval/properties")).putObject("middle");
    assertThat(fieldsWithoutRecord()).containsExactly("Interval.middle");
  }

  private List<String> fieldsWithoutRecord() {
    List<String> lacking = new ArrayList<>();
    for (Map.Entry<String, JsonNode> schema : schemas.properties()) {
      String name = schema.getKey();
      if (schema.getValue().has("properties") && !name.equals(WITHOUT_RECORD)) {
        lacking.addAll(lackedByClosestRecord(name, schema.getValue().get("properties")));
      }
    }
    return lacking;
  }

  /** Records in different packages can share a name. */
  private static List<String> lackedByClosestRecord(String schema, JsonNode fields) {
    return RECORDS.stream()
        .filter(type -> schemaName(type).equals(schema))
        .map(DocumentedFieldsTest::jsonFields)
        .map(
            present ->
                fields.propertyNames().stream()
                    .filter(field -> !present.contains(field))
                    .map(field -> schema + "." + field)
                    .toList())
        .min(Comparator.comparingInt(List::size))
        .orElse(List.of(schema));
  }

  private static String schemaName(Class<?> type) {
    if (type == FitResult.Solver.class) {
      return "SolverUsed";
    }
    Schema schema = type.getAnnotation(Schema.class);
    return schema == null || schema.name().isEmpty() ? type.getSimpleName() : schema.name();
  }

  private static Set<String> jsonFields(Class<?> type) {
    Set<String> names = new HashSet<>();
    for (RecordComponent component : type.getRecordComponents()) {
      Method accessor = component.getAccessor();
      JsonProperty renamed = accessor.getAnnotation(JsonProperty.class);
      if (accessor.isAnnotationPresent(JsonUnwrapped.class)) {
        names.addAll(jsonFields(component.getType()));
      } else if (!accessor.isAnnotationPresent(JsonIgnore.class)) {
        names.add(
            renamed == null || renamed.value().isEmpty() ? component.getName() : renamed.value());
      }
    }
    return names;
  }
}
