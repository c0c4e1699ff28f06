package org.costate.request;

import io.swagger.v3.oas.annotations.media.Schema;

/** One thing that is wrong with a request. */
@Schema(description = "One thing that is wrong with a request.")
public record Fault(
    @Schema(description = "Where it is, as an RFC 6901 JSON pointer into the request.")
        String pointer,
    @Schema(description = "What is wrong, and what to do.") String detail) {

  /** The pointer to a member or an item of what {@code parent} points to. */
  public static String child(String parent, Object key) {
    return parent + "/" + key.toString().replace("~", "~0").replace("/", "~1");
  }

  @Override
  public String toString() {
    return pointer.isEmpty() ? detail : pointer + ": " + detail;
  }
}
