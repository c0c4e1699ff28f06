package org.costate.web.errors;

import java.io.IOException;
import java.io.Writer;
import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.apache.catalina.valves.ErrorReportValve;
import org.costate.web.io.ApiJson;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;

/** Answers with a problem document where Tomcat would send its HTML error page. */
final class ProblemValve extends ErrorReportValve {
  @Override
  protected void report(Request request, Response response, @Nullable Throwable cause) {
    int status = response.getStatus();
    if (status < 400 || response.getContentWritten() > 0 || !response.setErrorReported()) {
      return;
    }
    String detail =
        status == 400
            ? "The request line or a header is not valid HTTP, or is too long."
            : ProblemDocument.titleOf(status) + ".";
    try {
      response.setContentType(MediaType.APPLICATION_PROBLEM_JSON_VALUE);
      Writer writer = response.getReporter();
      if (writer != null) {
        writer.write(ApiJson.MAPPER.writeValueAsString(ProblemDocument.of(status, detail)));
        response.finishResponse();
      }
    } catch (IOException | IllegalStateException gone) {
      getContainer().getLogger().debug("The client left before its error was sent.", gone);
    }
  }
}
