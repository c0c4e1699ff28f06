package org.costate.web.limits;

import static org.costate.web.Problems.assertProblem;

import java.io.IOException;
import org.costate.web.Client;
import org.costate.web.Service;
import org.junit.jupiter.api.Test;

class ImportTimeLimitTest {
  private static final String LIMIT =
      "Reading the request took longer than the limit of 0 s (costate.limits.call-seconds)";

  @Test
  void everyReaderObeysTheLimitOnACall() throws IOException {
    String table = "t,x\n" + "1,2\n".repeat(1000);
    String request =
        """
        {"model": {"equations": {"x": "-k*x"}}, "parameters": {"k": {"guess": 1}}, "initial": {"x": 1}}
        """;
    try (Service service = Service.start("--costate.limits.call-seconds=0")) {
      Client client = service.client();

      assertProblem(client.post("/imports/table", table), 422, LIMIT);
      assertProblem(
          client.post("/imports/table", "application/zip", LargeFiles.workbookWithNotes(1000)),
          422,
          LIMIT);
      assertProblem(client.post("/imports/sbml", "text/xml", LargeFiles.sbml(5, 5)), 422, LIMIT);
      assertProblem(
          client.multipart(
              "/jobs",
              Client.Part.file("request", request),
              Client.Part.file("measurements", table)),
          422,
          LIMIT);
    }
  }
}
