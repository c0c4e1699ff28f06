package org.costate.loss;

import java.util.Map;
import java.util.stream.Stream;

/** The pointwise error h of a problem. Its experiments share one, and so share compiled code. */
public final class Loss {
  private final LossSpec common;
  private final Map<String, LossSpec> byName;

  /** A loss in which the names in {@code byName} have their own error. */
  public Loss(LossSpec common, Map<String, LossSpec> byName) {
    this.common = common;
    this.byName = Map.copyOf(byName);
  }

  /** The error of one measured name. */
  public LossSpec spec(String name) {
    return byName.getOrDefault(name, common);
  }

  public boolean isLikelihood() {
    return types().allMatch(LossType::isLikelihood);
  }

  public boolean isSquared() {
    return types().allMatch(type -> type == LossType.SQUARED);
  }

  public boolean hasCurvature() {
    return types().noneMatch(type -> type == LossType.EXPRESSION);
  }

  private Stream<LossType> types() {
    return Stream.concat(Stream.of(common), byName.values().stream()).map(LossSpec::type);
  }
}
