package org.costate.fit.diagnosis;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.costate.fit.FitResult;
import org.costate.fit.diagnosis.Situation.Trial;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A few draws of what {@code TrustStudy} draws by the hundred. */
class SituationsTest {
  static Stream<Situation> traps() {
    return Stream.concat(SearchTraps.ALL.stream(), NoiseTraps.ALL.stream());
  }

  static List<Situation> soundFits() {
    return SoundFits.ALL;
  }

  @ParameterizedTest
  @MethodSource("traps")
  void aTrapIsNamedOrGotRight(Situation trap) {
    Trial trial = trap.run(0);
    if (trap.cause().isEmpty()) {
      assertThat(trial.isRight()).isTrue();
      assertThat(trial.codes()).isEmpty();
    } else {
      assertThat(trial.codes()).contains(trap.cause());
      assertThat(trial.fit().result().warnings())
          .containsExactlyElementsOf(
              trial.fit().result().findings().stream().map(FitResult.Finding::detail).toList());
    }
  }

  @ParameterizedTest
  @MethodSource("soundFits")
  void aSoundFitRaisesNothing(Situation sound) {
    Trial trial = sound.run(0);
    assertThat(trial.isWarned()).isFalse();
    assertThat(trial.isRight()).isTrue();
    assertThat(trial.fit().result().alternatives()).isEmpty();
    assertThat(trial.hasRobustErrors()).isFalse();
  }

  @Test
  void theManualHasASectionForEveryCode() throws IOException {
    String page = Files.readString(Path.of("docs/troubleshooting.md"));
    assertThat(Doubt.values())
        .allSatisfy(doubt -> assertThat(page).contains("`" + doubt.code() + "`"));
  }
}
