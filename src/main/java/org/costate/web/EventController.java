package org.costate.web;

import static org.costate.web.security.ApiKeyFilter.OWNER;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.costate.web.streams.JobEventStreams;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestAttribute;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;

/** The route that follows a job as server-sent events. */
@RestController
@Tag(name = "Jobs")
final class EventController {
  private final JobEventStreams streams;

  EventController(JobEventStreams streams) {
    this.streams = streams;
  }

  @GetMapping("/jobs/{id}/events")
  @Operation(summary = "Follow a job as server-sent events")
  @ApiResponse(
      responseCode = "200",
      description = "A `snapshot` event for each stored step, then one `end` that holds the job.",
      content =
          @Content(
              mediaType = MediaType.TEXT_EVENT_STREAM_VALUE,
              schema = @Schema(type = "string")))
  @Nullable SseEmitter followJob(
      @RequestAttribute(OWNER) String owner,
      @PathVariable String id,
      @Parameter(description = "Only steps after this one.") @RequestParam(defaultValue = "-1")
          long after,
      @Parameter(description = "The last step received. It takes the place of `after`.")
          @RequestHeader(name = "Last-Event-ID", required = false)
          @Nullable Long lastEventId,
      HttpServletRequest request,
      HttpServletResponse response)
      throws IOException {
    return streams.open(owner, id, lastEventId == null ? after : lastEventId, request, response);
  }
}
