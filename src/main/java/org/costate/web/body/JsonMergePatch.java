package org.costate.web.body;

import java.util.Map;
import org.costate.internal.CallBudget;
import org.costate.request.Limits;
import org.costate.request.Request;
import org.costate.request.RequestJson;
import org.costate.web.errors.ApiException;
import org.costate.web.io.ApiJson;
import tools.jackson.core.JacksonException;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Lays a user's settings over an imported request, as a JSON merge patch (RFC 7396). */
public final class JsonMergePatch {
  /** A patch is kept small, because it is read as a tree, which takes many times its size. */
  private static final int LARGEST_PATCH = 1 << 20;

  private static final long HEAP_PER_TREE_BYTE = 12;

  private JsonMergePatch() {}

  static Request apply(Request imported, byte[] patch, Limits limits) {
    byte[] text = RequestJson.write(imported);
    CallBudget.require(HEAP_PER_TREE_BYTE * text.length);
    ObjectNode merged = (ObjectNode) ApiJson.MAPPER.readTree(text);
    merge(merged, read(patch));
    return RequestJson.read(ApiJson.MAPPER.writeValueAsBytes(merged), limits);
  }

  private static ObjectNode read(byte[] patch) {
    if (patch.length > LARGEST_PATCH) {
      throw new ApiException(
          413,
          "Beside petab, the request part has a limit of 1 MiB. Edit what /imports/petab gives.");
    }
    try {
      JsonNode tree =
          ApiJson.MAPPER
              .reader()
              .with(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
              .readTree(patch);
      if (tree instanceof ObjectNode object) {
        return object;
      }
      throw ApiException.ofParameter("request", "must be a JSON object.");
    } catch (JacksonException e) {
      throw ApiException.ofParameter("request", "is not JSON: " + e.getOriginalMessage());
    }
  }

  public static void merge(ObjectNode target, ObjectNode patch) {
    for (Map.Entry<String, JsonNode> change : patch.properties()) {
      String name = change.getKey();
      if (change.getValue().isNull()) {
        target.remove(name);
      } else if (change.getValue() instanceof ObjectNode inner) {
        merge(target.get(name) instanceof ObjectNode old ? old : target.putObject(name), inner);
      } else {
        target.set(name, change.getValue());
      }
    }
  }
}
