package org.costate.request;

import io.swagger.v3.oas.annotations.media.Schema;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One formula for all measured names, or an object with one for each. */
@Schema(
    description = "A number, a formula, or an object of those by measured name.",
    oneOf = {Double.class, String.class, Map.class})
public record PerName(
    @Schema(hidden = true) @Nullable String all,
    @Schema(hidden = true) Map<String, String> byName) {

  public static PerName of(String formula) {
    return new PerName(formula, Map.of());
  }

  public static PerName of(Map<String, String> formulas) {
    return new PerName(null, formulas);
  }
}
