package org.costate.formula;

import java.util.Collection;
import java.util.Locale;
import java.util.Optional;

/** Finds the known word that a misspelt one most likely meant. */
public final class Spelling {
  /** A suggestion may differ by one edit, and by one more for each run of this many letters. */
  private static final int LETTERS_PER_EDIT = 4;

  /** A comparison costs the product of two lengths, so longer words get no suggestion. */
  private static final int LONGEST_WORD = 100;

  private Spelling() {}

  /** The nearest known word, if one is near enough to be worth suggesting. */
  public static Optional<String> nearest(String word, Collection<String> known) {
    if (word.length() > LONGEST_WORD) {
      return Optional.empty();
    }
    String lower = word.toLowerCase(Locale.ROOT);
    Optional<String> best = Optional.empty();
    int toBeat = Math.min(word.length(), 2 + word.length() / LETTERS_PER_EDIT);
    for (String candidate : known) {
      if (Math.abs(candidate.length() - word.length()) < toBeat) {
        int distance = distance(lower, candidate.toLowerCase(Locale.ROOT));
        if (distance < toBeat) {
          toBeat = distance;
          best = Optional.of(candidate);
        }
      }
    }
    return best;
  }

  /** {@code Did you mean "x"?}, or the empty string when nothing is near. */
  public static String suggestion(String word, Collection<String> known) {
    return nearest(word, known).map(near -> "Did you mean \"" + near + "\"?").orElse("");
  }

  /** The fewest insertions, deletions, replacements and swaps of neighbours that turn a into b. */
  private static int distance(String a, String b) {
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(replace, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }
}
