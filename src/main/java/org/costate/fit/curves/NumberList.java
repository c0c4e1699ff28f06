package org.costate.fit.curves;

import java.util.AbstractList;
import java.util.List;
import java.util.RandomAccess;
import org.jspecify.annotations.Nullable;

/** An array as JSON can hold it, with null for what is not finite, and without a boxed copy. */
public final class NumberList extends AbstractList<@Nullable Double> implements RandomAccess {
  private final double[] values;

  private NumberList(double[] values) {
    this.values = values;
  }

  public static List<@Nullable Double> of(double[] values) {
    return new NumberList(values);
  }

  @Override
  public @Nullable Double get(int index) {
    return Double.isFinite(values[index]) ? values[index] : null;
  }

  @Override
  public int size() {
    return values.length;
  }
}
