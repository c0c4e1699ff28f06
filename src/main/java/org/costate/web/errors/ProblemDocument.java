package org.costate.web.errors;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import org.costate.web.io.ApiJson;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;

/** The body of every error. */
@Schema(name = "ProblemDocument", description = "An error, as an RFC 9457 problem document.")
@JsonInclude(JsonInclude.Include.NON_EMPTY)
public record ProblemDocument(
    @Schema(description = "Always about:blank: the status tells the kind.") String type,
    @Schema(description = "The name of the status.") String title,
    @Schema(description = "The HTTP status.") int status,
    @Schema(description = "What went wrong, and what to do.") String detail,
    @Schema(description = "Every fault, with its place.") List<Entry> errors) {

  @Schema(name = "ProblemEntry", description = "One fault in the body or in the query.")
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Entry(
      @Schema(description = "A JSON pointer into the request.") @Nullable String pointer,
      @Schema(description = "The name of a parameter or header.") @Nullable String parameter,
      @Schema(description = "What is wrong there.") String detail) {}

  /** Short queues clear within seconds, and a client that retries sooner only adds load. */
  private static final String RETRY_AFTER_SECONDS = "2";

  public static ProblemDocument of(int status, String detail) {
    return of(status, detail, List.of());
  }

  static ProblemDocument of(int status, String detail, List<Entry> errors) {
    return new ProblemDocument("about:blank", titleOf(status), status, detail, errors);
  }

  static String titleOf(int status) {
    HttpStatus known = HttpStatus.resolve(status);
    return known == null ? "Error" : known.getReasonPhrase();
  }

  /** Sends this document whatever the caller accepts, since an error has no other form. */
  public void send(HttpServletResponse response) throws IOException {
    if (response.isCommitted()) {
      return;
    }
    byte[] body = ApiJson.MAPPER.writeValueAsBytes(this);
    response.resetBuffer();
    response.setStatus(status);
    response.setContentType(MediaType.APPLICATION_PROBLEM_JSON_VALUE);
    response.setContentLength(body.length);
    if (status == 429 || status == 503) {
      response.setHeader(HttpHeaders.RETRY_AFTER, RETRY_AFTER_SECONDS);
    }
    response.getOutputStream().write(body);
  }
}
