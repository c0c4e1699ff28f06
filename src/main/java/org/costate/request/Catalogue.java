package org.costate.request;

import java.io.InputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.costate.request.fields.Defaults;
import org.costate.request.notation.LeftSides;

/** The ready models that {@code model.id} names. Each is a file under {@code catalogue/}. */
public final class Catalogue {
  private static final List<CatalogueEntry> ENTRIES =
      Stream.of(
              "exponential-decay",
              "logistic",
              "si",
              "sir",
              "seir",
              "lotka-volterra",
              "damped-oscillator",
              "michaelis-menten",
              "one-compartment-oral",
              "two-compartment-bolus",
              "consecutive-reactions",
              "gompertz")
          .map(Catalogue::load)
          .toList();

  private Catalogue() {}

  public static List<CatalogueEntry> entries() {
    return ENTRIES;
  }

  public static Optional<CatalogueEntry> find(String id) {
    return ENTRIES.stream().filter(entry -> entry.id().equals(id)).findFirst();
  }

  /**
   * The request with {@code model.id} replaced by that model's equations, and with the model's
   * defaults wherever the request gives nothing. Any other request comes back as it is.
   */
  public static Request expand(Request request) {
    ModelSpec model = request.model();
    String id = model == null ? null : model.id();
    CatalogueEntry entry = id == null ? null : find(id).orElse(null);
    if (model == null || entry == null) {
      return request;
    }
    Map<String, String> states = LeftSides.states(model);
    Map<String, String> equations = new LinkedHashMap<>(entry.equations());
    // The key dS/dt overrides the equation of S as the key S does.
    equations.keySet().removeIf(state -> !states.getOrDefault(state, state).equals(state));
    Map<String, Value> parameters = new LinkedHashMap<>(entry.parameters());
    // A definition, an input or a state takes the place of a default parameter of its name.
    Stream.of(model.definitions(), model.inputs(), states)
        .forEach(names -> names.keySet().forEach(parameters::remove));
    if (givesDoses(request)) {
      // The model's own dose at t0 would come on top of them.
      parameters.replace("dose", Value.of(0));
    }
    boolean measured =
        request.measurements() != null
            || request.experiments().stream().anyMatch(one -> one.measurements() != null);
    return request
        .withModel(
            model
                .withId(null)
                .withEquations(Defaults.overridden(equations, model.equations()))
                .withObservables(Defaults.overridden(entry.observables(), model.observables())))
        .withParameters(Defaults.overridden(parameters, request.parameters()))
        .withInitial(Defaults.overridden(entry.initial(), request.initial()))
        .withT0(request.t0() == null ? entry.t0() : request.t0())
        .withTimes(request.times() == null && !measured ? entry.times() : request.times());
  }

  private static boolean givesDoses(Request request) {
    return !request.doses().isEmpty()
        || request.experiments().stream().anyMatch(one -> !one.doses().isEmpty());
  }

  private static CatalogueEntry load(String id) {
    InputStream file = Catalogue.class.getResourceAsStream("/catalogue/" + id + ".json");
    return RequestJson.read(Objects.requireNonNull(file, id), CatalogueEntry.class, Limits.DEFAULT);
  }
}
