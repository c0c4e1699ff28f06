package org.costate.request.translate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.costate.request.Requests.decayWith;
import static org.costate.request.Requests.faults;

import org.costate.request.Limits;
import org.costate.request.Requests;
import org.costate.request.Translator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/** Each row of the tables changes one thing in a sound request. */
class FaultsTest {
  @ParameterizedTest(name = "{0}: {1}")
  @CsvFileSource(resources = "/request/faults.txt", delimiter = '|', quoteCharacter = '`')
  void oneMistakeIsOneFaultAtItsPlace(String pointer, String words, String fields) {
    assertThat(faults(decayWith(fields)))
        .singleElement()
        .satisfies(fault -> assertThat(fault.pointer()).isEqualTo(pointer))
        .satisfies(fault -> assertThat(fault.detail()).contains(words));
  }

  @ParameterizedTest(name = "{0}")
  @CsvFileSource(resources = "/request/warnings.txt", delimiter = '|', quoteCharacter = '`')
  void whatMayNotBeMeantIsOneWarning(String words, String fields) {
    assertThat(Requests.job(decayWith(fields)).warnings())
        .singleElement()
        .asString()
        .contains(words);
  }

  @ParameterizedTest(name = "{0}")
  @CsvFileSource(resources = "/request/limits.txt", delimiter = '|', quoteCharacter = '`')
  void aRequestPassesAtALimitAndIsRefusedByNameJustBelow(String limit, long needed, String fields) {
    Limits enough = Limits.DEFAULT.with(limit, needed);

    assertThat(Translator.job(Requests.read(decayWith(fields), enough), enough).warnings())
        .isEmpty();
    assertThat(faults(decayWith(fields), enough.with(limit, needed - 1)))
        .anySatisfy(fault -> assertThat(fault.detail()).contains(Limits.property(limit)));
  }
}
