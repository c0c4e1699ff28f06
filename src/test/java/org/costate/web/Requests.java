package org.costate.web;

import static org.costate.web.Client.JSON;

import tools.jackson.databind.node.ObjectNode;

/** Small requests with known answers. */
public final class Requests {
  /** The data are 8 times 2 to the power of -t, so k is ln 2. */
  public static final String DECAY =
      """
      {"name": "decay", "model": {"equations": {"x": "-k*x"}}, "parameters": {"k": {"guess": 0.3}},
       "initial": {"x": 8}, "t0": 0, "measurements": {"times": [1, 2, 3], "values": {"x": [4, 2, 1]}}}
      """;

  public static final String DECAY_TABLE = "time,x\n1,4\n2,2\n3,1\n";

  /** Takes a million quick steps. */
  public static final String MANY_STEPS =
      with(
          DECAY,
          """
          {"optimizer": {"method": "gradient-descent", "learningRate": 1e-7, "tolerance": 0,
                         "steps": 1000000}}
          """);

  /** An oscillator over so many periods that one solve would need about 1e12 steps. */
  public static final String ENDLESS_SOLVE =
      """
      {"model": {"equations": {"x": "v", "v": "-w^2*x"}}, "parameters": {"w": {"guess": 1000}},
       "initial": {"x": 1, "v": 0}, "t0": 0, "times": [1e9],
       "measurements": {"times": [1e9], "values": {"x": [0]}}}
      """;

  public static final String THIRTY_STEPS =
      with(
          DECAY,
          """
          {"optimizer": {"method": "gradient-descent", "learningRate": 0.001, "tolerance": 0,
                         "steps": 30}}
          """);

  private Requests() {}

  /** The request with some top-level fields replaced. */
  public static String with(String request, String fields) {
    return ((ObjectNode) JSON.readTree(request))
        .setAll((ObjectNode) JSON.readTree(fields))
        .toString();
  }

  public static String without(String request, String field) {
    return ((ObjectNode) JSON.readTree(request)).without(field).toString();
  }

  /** Submits a job and gives its address. */
  public static String submit(Client client, String request) {
    return "/jobs/" + client.post("/jobs", request).expect(202).get("id").asString();
  }

  /** Runs a job to its end and gives its address. */
  public static String finish(Client client, String request) {
    return "/jobs/" + client.post("/jobs?wait=120", request).expect(200).get("id").asString();
  }
}
