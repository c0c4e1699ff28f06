package org.costate.formula;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Whatever the text, the parser gives a formula or a refusal. Set costate.fuzz for a longer run.
 */
@Timeout(300)
class FormulaFuzzTest {
  private static final int ROUNDS = Integer.getInteger("costate.fuzz", 20_000);
  private static final List<String> SOUND =
      List.of(
          "-x^2**x/(1 + x)", "if(x > 1 and not x == 2, min(x, 1e-3), exp(-x))", "sqrt(abs(x))*pi");
  private static final List<String> PIECES =
      List.of(
          "(", ")", ",", "+", "-", "*", "/", "^", "<", "<=", "!=", "=", " ", " or ", "not ", "if(",
          "log(", "max(", "data(", "x", "β", "😀", "\uD83D", "\0", "\n", ".", "e", "1e999", "0",
          "2", "1e-400", "\"", "%s");

  /** Whether the text is a formula, which then also has a value. */
  private static boolean parses(String text) {
    try {
      Formula.parse(text).evaluate(name -> 0.5);
      return true;
    } catch (FormulaException refusal) {
      assertThat(refusal.getMessage()).isNotBlank();
      return false;
    } catch (RuntimeException | StackOverflowError crash) {
      throw new AssertionError(text.substring(0, Math.min(200, text.length())), crash);
    }
  }

  @Test
  void damagedFormulasAreParsedOrRefused() {
    Random random = new Random(7);
    int parsed = 0;
    for (int round = 0; round < ROUNDS; round++) {
      StringBuilder text = new StringBuilder(SOUND.get(random.nextInt(SOUND.size())));
      for (int edits = 1 + random.nextInt(4); edits > 0; edits--) {
        int at = random.nextInt(text.length() + 1);
        int end = Math.min(text.length(), at + random.nextInt(3));
        text.replace(at, end, PIECES.get(random.nextInt(PIECES.size())));
      }
      parsed += parses(text.toString()) ? 1 : 0;
    }
    assertThat(parsed).isBetween(ROUNDS / 100, ROUNDS - ROUNDS / 100);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"(", "-", "not ", "x^", "x^-", "x/", "x-", "x*x/", "x<", "x or ", "exp(", "9"})
  void aVeryLongRunOverflowsNoStack(String piece) {
    String run = piece.repeat(20_000);
    parses(run + "x" + ")".repeat(piece.endsWith("(") ? 20_000 : 0));
    assertThat(parses(run + ")")).isFalse();
  }
}
