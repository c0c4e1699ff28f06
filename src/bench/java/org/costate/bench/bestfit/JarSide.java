package org.costate.bench.bestfit;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.costate.bench.BenchService;
import tools.jackson.databind.node.ObjectNode;

/**
 * A jar with its default settings, over HTTP. Each model gets a new process, so the order of the
 * models does not matter, and the count includes the JIT's work on the solvers and the model. The
 * start of the process and the import are left out, as they are for the peer.
 */
record JarSide(String name, Path jar, Options options) implements Side {
  @Override
  public Run fit(Model model) throws IOException, InterruptedException {
    try (var service = new BenchService(jar, List.of())) {
      var requests = new RandomRequests(imported(service, model), options.seed());
      return new JobSeries(service, requests, options).run();
    }
  }

  @Override
  public double atNominal(Model model) throws IOException, InterruptedException {
    try (var service = new BenchService(jar, List.of())) {
      ObjectNode request = imported(service, model);
      return service
          .client
          .post("/gradient", request)
          .expect(200)
          .get("negLogLikelihood")
          .asDouble();
    }
  }

  private static ObjectNode imported(BenchService service, Model model) throws IOException {
    return (ObjectNode)
        service.client.post("/imports/petab", "application/zip", model.zip()).expect(200);
  }
}
