package org.costate.loss;

import java.util.Locale;

/** What a column's values say of the curve. */
public enum MeasurementKind {
  /** The curve at the row's time. */
  VALUE,
  /** Its change over the interval that ends at the row's time. */
  INCREMENT,
  /** The same change, taken from running totals. */
  CUMULATIVE,
  /** Its average over that interval. */
  MEAN;

  /** The name in a request. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
