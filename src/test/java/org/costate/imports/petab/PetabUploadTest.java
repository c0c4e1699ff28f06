package org.costate.imports.petab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;
import org.costate.imports.archive.ZipArchive;
import org.costate.request.InvalidRequest;
import org.costate.request.Limits;
import org.costate.request.RequestJson;
import org.costate.request.RequestTooLarge;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PetabUploadTest {
  private static void refuses(byte[] zip, String... words) {
    assertThatThrownBy(() -> PetabImport.read(zip, Limits.DEFAULT))
        .isInstanceOf(InvalidRequest.class)
        .hasMessageContainingAll(words);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void aFolderZippedOnAMacWithTablesSavedOnWindowsReadsTheSame(String encoding) {
    Map<String, byte[]> files = new LinkedHashMap<>();
    files.put("my fit/", new byte[0]);
    SampleProblem.decay()
        .files
        .forEach(
            (name, text) -> {
              String padded = name.endsWith(".tsv") ? text.replace("\n", " \t\n") + "\t\t\n" : text;
              String saved = "\uFEFF" + padded.replace("\n", "\r\n");
              files.put("my fit/" + name, saved.getBytes(Charset.forName(encoding)));
              files.put("__MACOSX/my fit/._" + name, new byte[] {0, 5, 22, 7});
            });
    assertThat(RequestJson.write(PetabImport.read(SampleProblem.zip(files), Limits.DEFAULT)))
        .isEqualTo(RequestJson.write(SampleProblem.decay().request()));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "../model.xml",
        "a/../../model.xml",
        "/model.xml",
        "C:\\model.xml",
        "file:model.xml",
        "https://example.invalid/model.xml"
      })
  void nothingOutsideTheZipCanBeNamed(String path) {
    refuses(
        SampleProblem.decay().replace("problem.yaml", "model.xml", "'" + path + "'").zip(),
        "outside the zip");
    SampleProblem entry = SampleProblem.decay();
    entry.files.put(path, "");
    refuses(entry.zip(), "outside the zip");
  }

  @Test
  void anOptionalColumnInAnotherCaseIsStillRead() {
    SampleProblem problem =
        SampleProblem.decay().replace("parameters.tsv", "lowerBound", "LowerBOUND");
    assertThat(problem.request().parameters())
        .isEqualTo(SampleProblem.decay().request().parameters());
  }

  @Test
  void yamlIsPlainDataOfLimitedDepth() {
    for (String value :
        new String[] {"!!java.lang.StringBuilder [a]", "[".repeat(500) + "]".repeat(500)}) {
      refuses(
          SampleProblem.decay().replace("problem.yaml", "parameters.tsv", value).zip(),
          "not plain YAML");
    }
  }

  @Test
  void theUnpackedSizeAndTheNumberOfEntriesAreCapped() {
    SampleProblem large = SampleProblem.decay();
    large.files.put("padding.txt", " ".repeat(200_000));
    assertThatThrownBy(
            () -> PetabImport.read(large.zip(), Limits.DEFAULT.with("unpackedBytes", 100_000)))
        .isInstanceOf(RequestTooLarge.class)
        .hasMessageContaining("unpacked-bytes");
    SampleProblem many = SampleProblem.decay();
    for (int i = 0; i < ZipArchive.MAX_ENTRIES; i++) {
      many.files.put("file" + i, "");
    }
    assertThatThrownBy(many::request)
        .isInstanceOf(RequestTooLarge.class)
        .hasMessageContaining("entries");
  }

  @Test
  void anEntryThatUnderstatesItsSizeIsNotUnpacked() {
    byte[] zip = SampleProblem.decay().zip();
    int directory = new String(zip, StandardCharsets.ISO_8859_1).indexOf("PK\1\2");
    ByteBuffer.wrap(zip).order(ByteOrder.LITTLE_ENDIAN).putInt(directory + 24, 10);
    refuses(zip, "problem.yaml", "size or checksum");
  }

  @Test
  void aZipInsideTheZipIsNotOpened() {
    refuses(
        SampleProblem.zip(Map.of("inner.zip", SampleProblem.decay().zip())), "no PEtab problem");
  }

  @Test
  void aDamagedZipIsRefusedOrReadRightly() {
    byte[] whole = SampleProblem.decay().zip();
    refuses(Arrays.copyOf(whole, whole.length / 2), "not a zip");
    var expected = SampleProblem.decay().request().parameters();
    Random random = new Random(1);
    for (int trial = 0; trial < 300; trial++) {
      byte[] damaged = whole.clone();
      damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();
      try {
        assertThat(PetabImport.read(damaged, Limits.DEFAULT).parameters()).isEqualTo(expected);
      } catch (InvalidRequest | RequestTooLarge refusal) {
        assertThat(refusal.getMessage()).isNotBlank();
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          problem.yaml     | version: 1   | version: 3             | version "3"
          problem.yaml     | [model.xml]  | [model.xml, other.xml] | several models
          problem.yaml     | model.xml    | modle.xml              | Did you mean "model.xml"
          problem.yaml     | parameter_file | 'extensions: {sciml: {required: true}}\\nparameter_file' | extension "sciml"
          model.xml        | <reaction    | '<reaction fast="true"' | model.xml: Line
          parameters.tsv   | 0.5          | 0,5                    | parameters.tsv, line 2, nominalValue
          parameters.tsv   | log10        | logit                  | "logit"
          parameters.tsv   | 'k\\t'        | 'loss\\t'               | an assignment rule fixes "loss"
          observables.tsv  | A            | inflw                  | Did you mean "inflow"
          observables.tsv  | A            | erf(A)                 | no function "erf"
          observables.tsv  | 0.5          | noiseParameter1_y      | measurements.tsv, line 2, noiseParameters
          conditions.tsv   | 'Id\\nc'      | 'Id\\tinflo\\nc\\t1'      | Did you mean "inflow"
          measurements.tsv | 'c\\t2'       | 'd\\t2'                 | line 3, simulationConditionId
          measurements.tsv | 'c\\t2'       | 'c\\t-2'                | line 3, time
          measurements.tsv | '\\t'         | ','                    | with tabs
          """)
  void aFaultNamesItsPlaceAndCause(String file, String text, String replacement, String words) {
    refuses(
        SampleProblem.decay()
            .replace(file, text.translateEscapes(), replacement.translateEscapes())
            .zip(),
        words);
  }

  @Test
  void versionTwoRefusesOtherModelLanguagesPriorsAndDoubleSettings() {
    refuses(SampleProblem.versionTwo().replace("problem.yaml", "sbml", "pysb").zip(), "\"pysb\"");
    refuses(
        SampleProblem.versionTwo()
            .table(
                "parameters",
                "parameterId|nominalValue|estimate|priorDistribution|priorParameters",
                "k|1|true|beta|1;2")
            .zip(),
        "prior \"beta\"");
    refuses(
        SampleProblem.versionTwo()
            .table("conditions", "conditionId|targetId|targetValue", "a|A|1", "b|A|2")
            .table("experiments", "experimentId|time|conditionId", "e|0|a", "e|0|b")
            .table("measurements", "observableId|experimentId|time|measurement", "y|e|1|1")
            .zip(),
        "\"A\" is set twice");
  }
}
