package org.costate.web;

import io.swagger.v3.oas.annotations.media.Schema;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.costate.web.io.ApiJson;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import tools.jackson.databind.JsonNode;

/** One of the requests in {@code examples/}, which the build copies among the static files. */
@Schema(name = "ExampleEntry", description = "A bundled request that runs as it stands.")
record BundledExample(
    @Schema(description = "The name of its file, without .json.") String id,
    @Schema(description = "A short title.") String name,
    @Schema(description = "What it shows, and the credit for its data.") String description,
    @Schema(description = "Where to get the request itself.") String url) {

  static List<BundledExample> bundled() {
    List<BundledExample> examples = new ArrayList<>();
    try {
      for (Resource file :
          new PathMatchingResourcePatternResolver()
              .getResources("classpath*:static/examples/*.json")) {
        JsonNode request = ApiJson.MAPPER.readTree(file.getContentAsByteArray());
        String id = String.valueOf(file.getFilename()).replaceFirst("\\.json$", "");
        // A request without measurements needs a file beside it, or is meant for /simulate.
        if (request.has("experiments") || hasData(request.path("measurements"))) {
          examples.add(
              new BundledExample(
                  id,
                  request.path("name").asString(id),
                  request.path("description").asString(""),
                  "/examples/" + id + ".json"));
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return examples.stream().distinct().sorted(Comparator.comparing(BundledExample::id)).toList();
  }

  private static boolean hasData(JsonNode measurements) {
    return List.of("values", "csv", "functions", "synthetic").stream().anyMatch(measurements::has);
  }
}
