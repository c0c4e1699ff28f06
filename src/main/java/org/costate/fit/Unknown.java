package org.costate.fit;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One number to fit. The guess and the bounds are on the linear scale.
 *
 * @param experiment the experiment that it belongs to, or null when all share it
 * @param name the parameter, state or measured name; ignored for t0
 * @param min may be −∞; on a logarithmic scale any bound up to 0 means none
 * @param max may be +∞
 */
public record Unknown(
    @Nullable String experiment,
    Place place,
    String name,
    double guess,
    double min,
    double max,
    Scale scale,
    @Nullable Prior prior) {

  /** The part of a request in which an unknown stands. */
  public enum Place {
    T0("t0"),
    INITIAL("initial"),
    PARAMETERS("parameters"),
    /** The factor on a measured name's noise, which {@code fitNoise} adds. */
    NOISE("noise");

    private final String field;

    Place(String field) {
      this.field = field;
    }

    /** The name of the request's field. */
    public String field() {
      return field;
    }
  }

  public Unknown {
    if (!(Double.isFinite(guess) && min <= guess && guess <= max)) {
      throw new IllegalArgumentException(
          "The guess %s of %s is not within [%s, %s].".formatted(guess, name, min, max));
    }
    if (scale != Scale.LINEAR && guess <= 0) {
      throw new IllegalArgumentException(
          "The guess %s of %s must be positive on a log scale.".formatted(guess, name));
    }
  }

  /** A shared parameter on the linear scale, without a prior. */
  public static Unknown parameter(String name, double guess, double min, double max) {
    return new Unknown(null, Place.PARAMETERS, name, guess, min, max, Scale.LINEAR, null);
  }

  /** Such as {@code t0}, {@code parameters.k} or {@code experiments.s1.initial.x}. */
  public String dottedName() {
    return String.join(".", path());
  }

  /** The parts of the dotted name, one of which may itself hold a dot. */
  public List<String> path() {
    List<String> path = new ArrayList<>(4);
    if (experiment != null) {
      path.add("experiments");
      path.add(experiment);
    }
    path.add(place.field());
    if (place != Place.T0) {
      path.add(name);
    }
    return path;
  }

  /** A positive size: that of the guess, or for a guess of 0 that of the bounds, at most 1. */
  public double typicalSize() {
    if (guess != 0) {
      return Math.abs(guess);
    }
    return max > min ? Math.min(1, max - min) : 1;
  }

  /** The same unknown with another guess. */
  public Unknown withGuess(double newGuess) {
    return new Unknown(experiment, place, name, newGuess, min, max, scale, prior);
  }
}
