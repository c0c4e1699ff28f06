package org.costate.request.notation;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a key of {@code model.equations} says. */
public sealed interface LeftSide {
  /** The states that it gives an equation for. */
  List<String> states();

  /**
   * A derivative of one state. Each lower derivative is a state too, named with primes.
   *
   * @param variable the name that the key gives the time, if it gives one
   */
  record Derivative(String state, int order, @Nullable String variable) implements LeftSide {
    @Override
    public List<String> states() {
      return IntStream.range(0, order).mapToObj(primes -> state + "'".repeat(primes)).toList();
    }
  }

  /**
   * A state's value at the start.
   *
   * @param time null for whatever t0 is
   */
  record InitialValue(String state, @Nullable Double time) implements LeftSide {
    @Override
    public List<String> states() {
      return List.of();
    }
  }

  /** A reaction under mass action, with the count of each species on either side. */
  record Reaction(Map<String, Double> reactants, Map<String, Double> products, boolean reversible)
      implements LeftSide {
    @Override
    public List<String> states() {
      return Stream.concat(reactants.keySet().stream(), products.keySet().stream())
          .distinct()
          .toList();
    }
  }

  /**
   * A key that says none of these.
   *
   * @param cause what is wrong, and what to write
   */
  record Unreadable(String key, String cause) implements LeftSide {
    /** A key that was meant as a name stays declared, so that its data earn no second fault. */
    @Override
    public List<String> states() {
      return key.chars().anyMatch(letter -> "=<>(".indexOf(letter) >= 0) ? List.of() : List.of(key);
    }
  }
}
