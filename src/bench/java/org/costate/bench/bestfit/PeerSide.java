package org.costate.bench.bestfit;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.costate.bench.Peers;
import org.costate.web.Client;
import tools.jackson.databind.JsonNode;

/** AMICI with pyPESTO and fides, through pypesto_fit.py. */
record PeerSide(Path python, Options options) implements Side {
  @Override
  public String name() {
    return "pyPESTO";
  }

  @Override
  public Run fit(Model model) throws IOException, InterruptedException {
    JsonNode run = call(model, "fit", "--seconds=" + options.seconds(), "--seed=" + options.seed());
    return Client.JSON.treeToValue(run, Run.class);
  }

  @Override
  public double atNominal(Model model) throws IOException, InterruptedException {
    return Client.JSON.treeToValue(call(model, "evaluate"), Double.class);
  }

  /** The negative log-likelihood at the point in a JSON file. */
  double at(Model model, Path point) throws IOException, InterruptedException {
    return Client.JSON.treeToValue(call(model, "evaluate", "--at=" + point), Double.class);
  }

  private JsonNode call(Model model, String... words) throws IOException, InterruptedException {
    List<String> arguments = new ArrayList<>(List.of(model.folder().toString()));
    arguments.addAll(List.of(words));
    return Peers.run(python.toString(), "pypesto_fit.py", arguments);
  }
}
