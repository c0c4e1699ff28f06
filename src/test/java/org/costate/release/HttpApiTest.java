package org.costate.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.costate.web.Client.JSON;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.core.JsonPointer;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

class HttpApiTest {
  private final OpenApiDocument first = OpenApiDocument.read(Release.FIRST.openApi());

  @ParameterizedTest
  @MethodSource("org.costate.release.Release#all")
  void everyReleasedRouteAndFieldIsStillThere(Release release) {
    OpenApiDocument released = OpenApiDocument.read(release.openApi());
    assertThat(released.root().get("paths").propertyNames()).contains("/jobs");
    assertThat(OpenApiComparison.breaks(released, OpenApiDocument.current()))
        .as("breaks of the HTTP API of %s; see docs/compatibility.md", release.version())
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          /paths/~1models | | get /models is gone
          /paths/~1jobs~1{id}/delete | | delete /jobs/{id} is gone
          /paths/~1jobs/post/parameters/1 | | header Idempotency-Key is gone
          /paths/~1jobs/get/parameters/1/required | true | query page is now required
          /paths/~1models/get/parameters | [{"name": "q", "in": "query", "required": true}] | q is now required
          /paths/~1jobs/get/parameters/2/schema/default | 20 | default from 50 to 20
          /paths/~1jobs/post/responses/202 | | response 202 is gone
          /paths/~1jobs/post/requestBody/content/multipart~1form-data | | (multipart/form-data) is gone
          /paths/~1simulate/post/responses/200/content/text~1csv | | (text/csv) is gone
          /components/parameters/times/explode | true | times is written differently
          /components/parameters/format/schema/enum/1 | | format changed its enum
          /components/securitySchemes/header/name | "Key" | scheme header has changed
          /security/0 | | no longer takes the same credentials
          Optimizer/properties/steps | | /optimizer/steps is gone
          Optimizer/properties/method/enum/3 | | /optimizer/method changed its enum
          Optimizer/properties/starts/minimum | 2 | minimum from 1 to 2
          Optimizer/properties/starts/maximum | 9 | maximum from none to 9
          Optimizer/properties/tolerance/type | "integer" | tolerance can no longer be number
          Request/properties/name/maxLength | 100 | maxLength from 200 to 100
          Request/properties/name/pattern | "[a-z]*" | /name changed its pattern
          Request/properties/seed/format | "int32" | /seed changed its format
          Request/properties/times/items/type | "number" | /times/* can no longer be string
          Request/required | ["seed"] | /seed is now required
          Request/additionalProperties | false | is no longer allowed
          Value/oneOf/1 | | can no longer be string
          Unknown/properties/guess | | /guess is gone
          Job/properties/status/enum/4 | | /status changed its enum
          Job/properties/id/type | ["string", "null"] | /id can now be null
          Job/properties/seed/type | "number" | /seed can now be number
          Interval/properties/lower | | /lower is gone
          ProblemDocument/properties/detail | | /detail is gone
          """)
  void aBreakingChangeIsReported(String pointer, @Nullable String value, String report) {
    assertThat(OpenApiComparison.breaks(first, changed(pointer, value)))
        .anyMatch(one -> one.contains(report));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          /paths/~1new | {"get": {}}
          /paths/~1models/get/parameters | [{"name": "q", "in": "query"}]
          Optimizer/properties/new | {"type": "string"}
          Optimizer/properties/steps/description | "Other words."
          Optimizer/properties/steps/format | "int64"
          Optimizer/properties/starts/minimum | 0
          Request/properties/name/type | ["string", "number"]
          Request/properties/clock/enum | ["absolute", "relative", "new"]
          Request/properties/loss | {"oneOf": [{"type": "object", "required": ["new"]}, {"$ref": "#/components/schemas/Loss"}]}
          Job/properties/new | {"type": "string"}
          Job/required | ["id"]
          """)
  void aCompatibleChangeIsAllowed(String pointer, String value) {
    assertThat(OpenApiComparison.breaks(first, changed(pointer, value))).isEmpty();
  }

  @Test
  void aResponseMustKeepWhatItGuaranteed() {
    assertThat(OpenApiComparison.breaks(changed("Job/required", "[\"id\"]"), first))
        .anyMatch(one -> one.endsWith("/id is now optional"));
    assertThat(OpenApiComparison.breaks(changed("Job/properties/seed/minimum", "0"), first))
        .anyMatch(one -> one.endsWith("/seed changed its minimum from 0 to none"));
    String headers = "/paths/~1jobs/post/responses/202/headers";
    assertThat(OpenApiComparison.breaks(changed(headers, "{\"Location\": {}}"), first))
        .isEqualTo(List.of("post /jobs response 202 (Location) is gone"));
  }

  /** Sets a value, or removes it if null. A relative pointer starts among the schemas. */
  private OpenApiDocument changed(String pointer, @Nullable String value) {
    JsonNode root = first.root().deepCopy();
    JsonPointer target =
        JsonPointer.compile(pointer.startsWith("/") ? pointer : "/components/schemas/" + pointer);
    JsonNode parent = root.requiredAt(target.head());
    if (value != null) {
      ((ObjectNode) parent).set(target.last().getMatchingProperty(), JSON.readTree(value));
    } else if (parent instanceof ArrayNode array) {
      array.remove(target.last().getMatchingIndex());
    } else {
      ((ObjectNode) parent).remove(target.last().getMatchingProperty());
    }
    assertThat(root).isNotEqualTo(first.root());
    return new OpenApiDocument(root);
  }
}
