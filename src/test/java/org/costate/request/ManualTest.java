package org.costate.request;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.costate.formula.Operator;
import org.costate.request.fields.RecordFields;
import org.junit.jupiter.api.Test;

/** The manual's two pages on the request keep up with the code. */
class ManualTest {
  private static final Path REFERENCE = Path.of("docs/request.md");
  private static final Path MODELS = Path.of("docs/models.md");

  @Test
  void theReferenceNamesEveryFieldChoiceAndFunction() throws IOException {
    Set<Class<?>> records = new HashSet<>();
    Requests.collectRecords(Request.class, records);
    Requests.collectRecords(Value.Unknown.class, records);
    records.removeAll(Set.of(PerName.class, Selection.class, TimeAxis.class));
    Set<String> words = new HashSet<>(Operator.functionNames());
    for (Class<?> type : records) {
      for (RecordFields.Field field : RecordFields.written(type).values()) {
        words.add(field.name());
        words.addAll(List.of(field.schema().allowableValues()));
      }
    }
    words.removeAll(Set.of(".", ","));

    assertThat((Files.readString(REFERENCE) + Files.readString(MODELS)).split("[^\\w-]+"))
        .containsAll(words);
  }

  @Test
  void theCatalogueIsListed() throws IOException {
    assertThat(Files.readString(MODELS))
        .contains(Catalogue.entries().stream().map(entry -> "`" + entry.id() + "`").toList());
  }

  @Test
  void everyWholeRequestInThePagesIsASoundJob() throws IOException {
    List<String> requests =
        Pattern.compile("(?s)```json\n(\\{\n.*?)```")
            .matcher(Files.readString(REFERENCE) + Files.readString(MODELS))
            .results()
            .map(match -> match.group(1))
            .toList();

    assertThat(requests)
        .hasSize(3)
        .allSatisfy(json -> assertThat(Requests.job(json).warnings()).isEmpty());
  }
}
