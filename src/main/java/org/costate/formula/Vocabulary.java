package org.costate.formula;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the place of a formula tells the parser: the user's own names, and further functions. */
public interface Vocabulary {
  /** Whether the user has given this name a meaning, which then goes before any built-in one. */
  boolean declares(String name);

  /**
   * What a call stands for that is of no built-in function; null if it has no meaning here.
   *
   * @throws FormulaException if the function is known but its arguments do not suit it
   */
  default @Nullable Formula call(Formula.Name function, List<Formula> arguments) {
    return null;
  }

  /** The functions that {@link #call} knows, which are suggested for a misspelt one. */
  default List<String> functions() {
    return List.of();
  }

  /** Told when {@code e} is read as Euler's number outside a power, where that may not be meant. */
  default void tookEuler() {}
}
