package org.costate.request;

import java.io.InputStream;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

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

  private static CatalogueEntry load(String id) {
    InputStream file = Catalogue.class.getResourceAsStream("/catalogue/" + id + ".json");
    return RequestJson.read(Objects.requireNonNull(file, id), CatalogueEntry.class, Limits.DEFAULT);
  }
}
