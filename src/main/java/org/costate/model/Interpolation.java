package org.costate.model;

/** How values are read between samples. */
public enum Interpolation {
  /** Straight lines. */
  LINEAR,
  /** Each value holds until the next. */
  PREVIOUS,
  /** The not-a-knot cubic spline, which is exact for cubics. */
  SPLINE
}
