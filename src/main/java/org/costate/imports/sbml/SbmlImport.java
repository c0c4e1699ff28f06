package org.costate.imports.sbml;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.costate.imports.archive.ZipArchive;
import org.costate.request.InvalidRequest;
import org.costate.request.Limits;
import org.costate.request.ModelSpec;
import org.costate.request.Request;
import org.costate.request.Translator;

/** Translates an SBML file into a request in which every parameter is known. */
public final class SbmlImport {
  private SbmlImport() {}

  /**
   * Reads an SBML file of Level 2 or 3, or a zip of one with the files that it includes.
   *
   * @throws InvalidRequest naming what is wrong with the file, or not supported
   */
  public static Request read(byte[] xml, Limits limits) {
    SbmlModel model =
        ZipArchive.isZip(xml) ? inZip(new ZipArchive(xml, limits)) : new SbmlModel(xml, Set.of());
    List<String> description = new ArrayList<>(List.of("Imported from " + model.edition() + "."));
    description.addAll(model.notes());
    Request request = new SbmlSystem(model, Set.of(), limits).request(Map.of());
    Refusal.unlessValid(() -> Translator.simulation(request.withTimes(new double[] {0}), limits));
    ModelSpec equations = Objects.requireNonNull(request.model());
    Map<String, String> labels = model.speciesNames();
    labels
        .keySet()
        .removeIf(
            id ->
                !equations.equations().containsKey(id) && !equations.definitions().containsKey(id));
    return request
        .withModel(equations.withLabels(labels))
        .withDescription(String.join(" ", description));
  }

  private static SbmlModel inZip(ZipArchive archive) {
    return new SbmlModel(SbmlDocuments.mainFile(archive), archive::bytes, Set.of());
  }
}
