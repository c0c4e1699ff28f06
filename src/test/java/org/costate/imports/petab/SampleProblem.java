package org.costate.imports.petab;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.costate.fit.Evaluation;
import org.costate.imports.sbml.Sbml;
import org.costate.request.Limits;
import org.costate.request.Request;
import org.costate.request.Translator;

/**
 * A small PEtab problem to vary. Its model is A′ = inflow − k·A with A(0) = a0, in a compartment of
 * size 2. In tables, | stands for a tab.
 */
public final class SampleProblem {
  final Map<String, String> files = new LinkedHashMap<>();

  private SampleProblem(String yaml) {
    files.put("problem.yaml", yaml);
    model(model());
    table(
        "parameters",
        "parameterId|parameterScale|lowerBound|upperBound|nominalValue|estimate",
        "k|log10|0.01|100|0.5|1");
    table("observables", "observableId|observableFormula|noiseFormula", "y|A|0.5");
  }

  /** Version 1, with exact data for k = ln 2. */
  public static SampleProblem decay() {
    return new SampleProblem(
            """
            format_version: 1
            parameter_file: parameters.tsv
            problems:
            - sbml_files: [model.xml]
              condition_files: [conditions.tsv]
              measurement_files: [measurements.tsv]
              observable_files: [observables.tsv]
            """)
        .table("conditions", "conditionId", "c")
        .table(
            "measurements",
            "observableId|simulationConditionId|time|measurement",
            "y|c|1|2",
            "y|c|2|1");
  }

  static SampleProblem versionTwo() {
    return new SampleProblem(
            """
            format_version: 2.0.0
            model_files: {m: {language: sbml, location: model.xml}}
            parameter_files: [parameters.tsv]
            condition_files: [conditions.tsv]
            experiment_files: [experiments.tsv]
            mapping_files: [mapping.tsv]
            measurement_files: [measurements.tsv]
            observable_files: [observables.tsv]
            """)
        .table("conditions", "conditionId|targetId|targetValue")
        .table("experiments", "experimentId|time|conditionId")
        .table("mapping", "petabEntityId|modelEntityId")
        .table("measurements", "observableId|experimentId|time|measurement", "y||1|2");
  }

  static Sbml model() {
    return new Sbml()
        .compartment("C", 2)
        .species("A", "C", "")
        .parameter("a0", 4)
        .parameter("k", 1)
        .parameter("inflow", 0)
        .initially("A", "a0")
        .removal("loss", "A", "(times C (minus (times k A) inflow))");
  }

  SampleProblem model(Sbml sbml) {
    files.put("model.xml", sbml.text());
    return this;
  }

  SampleProblem table(String name, String... lines) {
    files.put(
        name + ".tsv", String.join("\n", lines).replace('|', '\t').replace("OR", "||") + "\n");
    return this;
  }

  SampleProblem replace(String file, String text, String replacement) {
    files.computeIfPresent(file, (name, content) -> content.replace(text, replacement));
    return this;
  }

  public byte[] zip() {
    Map<String, byte[]> contents = new LinkedHashMap<>();
    files.forEach((name, text) -> contents.put(name, text.getBytes(StandardCharsets.UTF_8)));
    return zip(contents);
  }

  public static byte[] zip(Map<String, byte[]> contents) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, byte[]> file : contents.entrySet()) {
        zip.putNextEntry(new ZipEntry(file.getKey()));
        zip.write(file.getValue());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  Request request() {
    return PetabImport.read(zip(), Limits.DEFAULT);
  }

  Evaluation evaluation() {
    return Evaluation.of(Translator.gradient(request(), Limits.DEFAULT).problem(), false, () -> {});
  }

  /** The model's value for each row of the measurements, with k at 0.5. */
  double[] simulated() {
    String table = PetabTables.simulations(request(), Map.of("k", 0.5), Limits.DEFAULT, () -> {});
    int column =
        List.of(table.lines().findFirst().orElseThrow().split("\t", -1)).indexOf("simulation");
    return table
        .lines()
        .skip(1)
        .mapToDouble(row -> Double.parseDouble(row.split("\t", -1)[column]))
        .toArray();
  }
}
