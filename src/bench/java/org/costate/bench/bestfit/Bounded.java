package org.costate.bench.bestfit;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;

/** A positive figure that may be only a bound, because some side had no success. */
record Bounded(double value, boolean mayBeMore, boolean mayBeLess) {
  Bounded over(Bounded divisor) {
    return new Bounded(
        value / divisor.value, mayBeMore || divisor.mayBeLess, mayBeLess || divisor.mayBeMore);
  }

  boolean isUnknown() {
    return mayBeMore && mayBeLess;
  }

  static Bounded geometricMean(List<Bounded> figures) {
    return new Bounded(
        Math.exp(figures.stream().mapToDouble(f -> Math.log(f.value)).average().orElseThrow()),
        figures.stream().anyMatch(Bounded::mayBeMore),
        figures.stream().anyMatch(Bounded::mayBeLess));
  }

  String show() {
    String mark = isUnknown() ? "? " : mayBeMore ? "> " : mayBeLess ? "< " : "";
    return mark + BigDecimal.valueOf(value).round(new MathContext(3)).toPlainString();
  }
}
